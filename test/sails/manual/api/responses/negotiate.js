module.exports = function negotiate(error) {
  return ErrorHandler.negotiate(this.req, this.res)(error);
};

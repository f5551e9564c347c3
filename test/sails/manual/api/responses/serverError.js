module.exports = function serverError(err) {
  return this.res.negotiate(err);
};

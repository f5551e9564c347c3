module.exports = function notFound() {
  return this.res.negotiate(new ErrorHandler('notFound', 'route_not_found'));
};

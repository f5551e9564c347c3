module.exports = function notFound() {
  this.res.status(404).json({ own: 'notFound' });
};

module.exports = async function serverError(err) {
  if (err.statusCode === 410) throw new Error('broken response');
  this.res.status(500).json({ own: 'serverError' });
};

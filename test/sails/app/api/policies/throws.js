module.exports = async () => {
  throw new ErrorHandler('unauthorized', 'log_in', { headers: { 'WWW-Authenticate': 'Bearer' } });
};

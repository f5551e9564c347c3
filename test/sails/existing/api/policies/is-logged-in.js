module.exports = (req, res, proceed) => (req.session.userId ? proceed() : res.forbidden());

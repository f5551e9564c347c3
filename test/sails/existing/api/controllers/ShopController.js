const values = require('../values');

module.exports = {
  login(req, res) {
    req.session.userId = 1;
    res.ok();
  },
  account: (req, res) => res.json({ id: req.session.userId }),
  bug() {
    throw new Error('private text');
  },
  give: (req, res) => res[req.param('method')](values[req.param('value')](req._sails)),
  upload(req, res) {
    const options = { maxBytes: 1000, dirname: req._sails.config.custom.uploads };
    req
      .file('photo')
      .upload(options, (error, files) => (error ? res.serverError(error) : res.json(files.length)));
  },
};

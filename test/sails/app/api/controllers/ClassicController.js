const scenarios = require('../scenarios');

module.exports = {
  async run(req) {
    await scenarios[req.param('name')](req);
  },
  detached: (req, res) => Promise.resolve(req).then(scenarios[req.param('name')]).catch(res.negotiate),
  respond(req, res) {
    const { [req.param('method')]: respond } = res;
    const values = {
      string: 'in words',
      object: { hint: 'public', status: 500 },
      bug: new Error('private text'),
      conflict: new ErrorHandler('conflict', 'ours'),
      unavailable: new ErrorHandler(503, 'ours'),
    };
    respond(values[req.param('value')]);
  },
  next: (req, res, next) => next(new Error('private text')),
  view: (req, res) => res.view('no/such/view'),
  stale(req, res) {
    res.set('Content-Disposition', 'attachment');
    res.set('Cache-Control', 'max-age=600');
    res.setHeader('Content-Type', 'text/csv');
    res.set('X-Kept', 'yes');
    throw new Error('private text');
  },
  afterSend(req, res) {
    res.json({ text: 'x'.repeat(5000) });
    throw new Error('after the reply');
  },
  midStream(req, res) {
    res.status(200).write('first half');
    throw new Error('mid-stream');
  },
  twice(req, res) {
    res.notFound('first');
    res.forbidden('second');
  },
  guarded: (req, res) => res.ok(),
  closed: (req, res) => res.ok(),
};

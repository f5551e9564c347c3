const values = require('../values');

module.exports = {
  inputs: { exit: { type: 'string' }, value: { type: 'string' } },
  exits: {
    refused: { responseType: 'badRequest' },
    missing: { responseType: 'notFound' },
    taken: { responseType: 'negotiate', statusCode: 409 },
    down: { responseType: 'negotiate', statusCode: 503 },
    failed: { responseType: 'serverError', statusCode: 502 },
    broken: { responseType: 'serverError' },
    bare: { statusCode: 402 },
  },
  fn: ({ exit, value }, exits) => exits[exit](values[value]()),
};

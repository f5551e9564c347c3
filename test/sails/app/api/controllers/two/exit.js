module.exports = {
  inputs: { exit: { type: 'string' }, output: { type: 'json' } },
  exits: {
    missing: { responseType: 'notFound' },
    refused: { responseType: 'badRequest' },
    taken: { responseType: 'negotiate', statusCode: 409 },
    undeclared: { responseType: 'negotiate' },
    bare: { statusCode: 409 },
  },
  async fn({ exit, output }) {
    throw output === undefined ? exit : { [exit]: output };
  },
};

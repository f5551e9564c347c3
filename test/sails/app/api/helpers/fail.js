module.exports = {
  inputs: { output: { type: 'ref', required: true } },
  exits: { refused: {} },
  async fn({ output }) {
    throw { refused: output };
  },
};

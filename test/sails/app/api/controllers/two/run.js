const scenarios = require('../../scenarios');

module.exports = {
  inputs: { name: { type: 'string' } },
  async fn({ name }) {
    await scenarios[name](this.req);
  },
};

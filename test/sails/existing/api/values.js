// What apps give to a response or an exit.
const { readFileSync } = require('node:fs');

class Refusal {
  reason = 'sold out';
}

function failure(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

const upstream = { statusCode: 401, headers: { 'set-cookie': 'private text' }, body: 'private text' };

module.exports = {
  nothing: () => undefined,
  text: () => 'Cart is empty',
  key: () => 'cart_is_empty',
  sentence: ({ ErrorHandler }) => new ErrorHandler(404, 'No such <b>cart'),
  markup: () => '<script>alert(1)</script>',
  message: () => ({ message: 'Cart is empty', items: 0 }),
  map: () => ({
    errors: { email: 'Taken', pw: ['Short', 'Plain'], address: { zip: { message: 'Odd', rule: 5 } } },
  }),
  list: () => ['First', 'Second'],
  entries: () => ({ message: 'Check', errors: [{ field: 'email', message: 'Taken' }, { row: 2 }] }),
  messages: () => ({ message: ['First'] }),
  number: () => 7,
  instance: () => new Refusal(),
  moreInfo: () => ({ moreInfo: 'See the help' }),
  withStatus: () => ({ status: 402, message: 'Pay up', due: 5 }),
  dataOptions: ({ ErrorHandler }) =>
    new ErrorHandler(404, 'Gone', {
      data: { layout: false, body: 'forged', settings: { 'view options': { delimiter: '?' } } },
    }),
  ownJson: () =>
    Object.assign(new Error('private text'), {
      toJSON() {
        return { code: 'E_SOLD_OUT', message: 'Sold out', stack: this.stack };
      },
    }),
  private: () => ({ host: 'private text' }),
  error: () => new Error('private text'),
  systemCopy: () => ({ ...failure(() => readFileSync('/no/private text')) }),
  upstream: () => upstream,
  aroundUpstream: () => ({ message: 'private text', response: upstream }),
};

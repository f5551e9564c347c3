// The errors that every subject is given. With none of these, it makes its own 404.
const MESSAGE = 'no_such_user';

const WORK = {
  httpErrors: {
    status: 404,
    creator() {
      const createError = require('http-errors');
      return () => createError(404, MESSAGE);
    },
  },
  flood: {
    status: 404,
    creator() {
      let count = 0;
      return () => ({ status: 404, code: `code${count++}`, message: `No user ${count}` });
    },
  },
  bug: {
    status: 500,
    creator: ({ length }) => {
      const message = length ? 'a "b" '.repeat(length / 6) : 'Cannot read properties of undefined';
      return () => new TypeError(message);
    },
  },
  zod: {
    status: 422,
    creator({ issues = 10 }) {
      const { z } = require('zod');
      const names = Array.from({ length: issues }, (_, index) => `field${index}`);
      const schema = z.object(Object.fromEntries(names.map((name) => [name, z.string().min(8)])));
      const input = Object.fromEntries(names.map((name) => [name, 'short']));
      // Made beforehand, since parsing costs many times what any handler does.
      const { error } = schema.safeParse(input);
      return () => error;
    },
  },
};

module.exports = { MESSAGE, WORK };

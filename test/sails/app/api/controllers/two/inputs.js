module.exports = {
  inputs: {
    name: { type: 'string', required: true },
    age: { type: 'number' },
    email: { type: 'string', isEmail: true },
    password: { type: 'string', minLength: 8, regex: /\d/ },
  },
  fn: async () => {},
};

module.exports = {
  attributes: {
    email: { type: 'string', required: true, unique: true, isEmail: true },
  },
};

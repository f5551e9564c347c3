module.exports = {
  attributes: {
    email: { type: 'string', required: true, unique: true, isEmail: true },
    password: { type: 'string', minLength: 8, maxLength: 20 },
    age: { type: 'number', min: 18 },
    role: { type: 'string', isIn: ['admin', 'member'] },
  },
};

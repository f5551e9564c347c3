module.exports.bootstrap = async () => {
  global.ErrorHandler = require('error-negotiator')({ logging: sails.log });
};

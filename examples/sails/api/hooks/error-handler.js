module.exports = require('error-negotiator/sails');

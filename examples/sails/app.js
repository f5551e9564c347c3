const sails = require('sails');

sails.lift({ appPath: __dirname, port: process.env.PORT ?? 3000, explicitHost: '127.0.0.1' }, (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${sails.hooks.http.server.address().port}`);
});

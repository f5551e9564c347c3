const sails = require('sails');

// An app with a package.json of its own finds the ORM hook by itself.
const config = { appPath: __dirname, hooks: { orm: require('sails-hook-orm') } };

sails.lift({ ...config, port: process.env.PORT ?? 3000, explicitHost: '127.0.0.1' }, (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${sails.hooks.http.server.address().port}`);
});

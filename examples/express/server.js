const { readFile } = require('node:fs/promises');
const { PGlite } = require('@electric-sql/pglite');
const express = require('express');
const { z } = require('zod');
const { createErrorHandler } = require('error-negotiator');
const { postgres, zod } = require('error-negotiator/presets');

class Blocked extends Error {}

const ErrorHandler = createErrorHandler({
  presets: [zod(), postgres()],
  constructors: { Blocked: () => new ErrorHandler('forbidden', 'domain_blocked') },
  customizeBody(error, body) {
    body.status = error.statusCode;
  },
  beforeResponse(error, body, req, res) {
    res.setHeader('Cache-Control', 'no-store');
  },
});

const db = new PGlite(); // Postgres, in memory
const NewUser = z.object({ email: z.email() });

async function createUser(input) {
  const { email } = NewUser.parse(input);
  if (email.endsWith('.invalid')) throw new Blocked();
  return (await db.query('insert into users (email) values ($1) returning *', [email])).rows[0];
}

const app = express().use(express.json());

app.post('/users', (req, res) =>
  createUser(req.body)
    .then((user) => res.status(201).json(user))
    .catch(ErrorHandler.negotiate(req, res)),
);

app.get('/users/:id/avatar', (req, res) =>
  readFile(`${__dirname}/avatars/${Number(req.params.id)}.png`)
    .then((image) => res.type('png').send(image))
    .catch(ErrorHandler.mapErrors({ ENOENT: new ErrorHandler('notFound', 'no_avatar') }))
    .catch(ErrorHandler.negotiate(req, res)),
);

app.get('/bug', (req) => req.user.name);

app.use(ErrorHandler.notFound(), ErrorHandler.middleware());

db.exec('create table users (id serial, email text unique)').then(async () => {
  await createUser({ email: 'a@example.com' });
  const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
    if (error) throw error;
    console.log(`Listening on http://127.0.0.1:${server.address().port}`);
  });
});

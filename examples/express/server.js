const { readFile } = require('node:fs/promises');
const express = require('express');
const { createErrorHandler } = require('error-negotiator');

const ErrorHandler = createErrorHandler({
  constructors: {
    DuplicateEmail: () =>
      new ErrorHandler('conflict', 'bad_fields', [{ fields: ['email'], message: 'already_exists' }]),
  },
  customizeBody(error, body) {
    body.status = error.statusCode;
  },
  beforeResponse(error, body, req, res) {
    res.setHeader('Cache-Control', 'no-store');
  },
});

class DuplicateEmail extends Error {}
const users = [{ id: 1, email: 'a@example.com' }];

async function createUser(email) {
  if (users.some((user) => user.email === email)) throw new DuplicateEmail();
  return users[users.push({ id: users.length + 1, email }) - 1];
}

const app = express().use(express.json());

app.post('/users', (req, res) =>
  createUser(req.body?.email)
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

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});

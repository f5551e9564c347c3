const { readFile } = require('node:fs/promises');
const { PGlite } = require('@electric-sql/pglite');
const express = require('express');
const { z } = require('zod');
const { createErrorHandler } = require('error-negotiator');
const { sql, zod } = require('error-negotiator/presets');
const { sentences } = require('error-negotiator/sentences');

const ErrorHandler = createErrorHandler({
  presets: [zod(), sql()],
  codes: true,
  translate: sentences({
    texts: {
      en: { no_avatar: 'This user has no picture.' },
      es: { no_avatar: 'Este usuario no tiene foto.' },
    },
  }),
  formats: ['json', 'html'],
});

const db = new PGlite(); // Postgres, in memory
const NewUser = z.object({ email: z.email(), password: z.string().min(8) });
const Search = z.object({
  name: z.string().min(2),
  limit: z.coerce.number().min(1).max(1000).default(20),
  since: z.coerce.date().min(new Date('2020-01-01')).optional(),
});

const app = express().use(express.json());

app.post('/users', async (req, res) => {
  const { email } = NewUser.parse(req.body);
  res
    .status(201)
    .json((await db.query('insert into users (email) values ($1) returning *', [email])).rows[0]);
});

app.get('/users', async (req, res) => {
  const { name, since = new Date(0), limit } = Search.parse(req.query);
  const search = 'select * from users where starts_with(email, $1) and joined >= $2 limit $3';
  res.json((await db.query(search, [name, since, limit])).rows);
});

app.get('/users/:id/avatar', async (req, res) => {
  const image = await readFile(`${__dirname}/avatars/${Number(req.params.id)}.png`).catch(
    ErrorHandler.mapErrors({ ENOENT: new ErrorHandler('notFound', 'no_avatar') }),
  );
  res.type('png').send(image);
});

app.get('/bug', (req) => req.user.name);

app.use(ErrorHandler.notFound(), ErrorHandler.middleware());

db.exec(
  `create table users (id serial, email text unique, joined date default now());
   insert into users (email) values ('a@example.com')`,
).then(() => {
  const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
    if (error) throw error;
    console.log(`Listening on http://127.0.0.1:${server.address().port}`);
  });
});

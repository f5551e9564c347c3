const express = require('express');
const { ponds, dispatch, errors, PublicError } = require('error-negotiator/ponds');

ponds.set('v1', {
  data: (data, req, res) => res.json({ status: 'success', data }),
  error: (err, req, res) => res.json({ status: 'error', reason: err.message }),
});
ponds.set('v2', {
  data: (data, req, res) => res.json(data),
  error: (err, req, res) => res.json({ error: err }),
});

const books = [{ id: '1', title: 'Middlemarch' }];

const controller = dispatch.all({
  list: () => books,
  async show(req) {
    const book = books.find(({ id }) => id === req.params.id);
    if (!book) throw new PublicError({ ...errors.NotFound, message: 'No such book' }, { info: req.params });
    return book;
  },
});
const routes = express.Router().get('/books', controller.list).get('/books/:id', controller.show);

// One set of routes, two formats.
const app = express().use('/v1', routes, ponds.get('v1')).use('/v2', routes, ponds.get('v2'));

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});

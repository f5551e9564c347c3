const express = require('express');
const { createErrorHandler } = require('error-negotiator');
const { toOpenApi } = require('error-negotiator/openapi');

const ErrorHandler = createErrorHandler({
  formats: ['json', 'problem', 'html'],
  requestId: true,
});

const errors = ErrorHandler.catalog({
  bookNotFound: { status: 'notFound', message: 'No book {id}' },
  bookOnLoan: {
    status: 'conflict',
    message: '{title} is out until {date}',
    type: 'https://example.com/problems/on-loan',
    title: 'Book on loan',
  },
});

const document = {
  openapi: '3.1.0',
  info: { title: 'Library', version: '1' },
  paths: {
    '/books/{id}': {
      get: {
        parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'string' } }],
        responses: {
          200: { description: 'The book' },
          404: { $ref: '#/components/responses/bookNotFound' },
          409: { $ref: '#/components/responses/bookOnLoan' },
        },
      },
    },
  },
  components: toOpenApi(errors),
};

const books = new Map([
  ['1', { title: 'Middlemarch' }],
  ['2', { title: 'Persuasion', due: '2030-01-31' }],
]);

const app = express();
app.get('/openapi.json', (req, res) => res.json(document));
app.get('/books/:id', (req, res) => {
  const book = books.get(req.params.id);
  if (!book) throw errors.bookNotFound({ id: req.params.id });
  if (book.due) throw errors.bookOnLoan({ title: book.title, date: book.due });
  res.json(book);
});
app.use(ErrorHandler.notFound(), ErrorHandler.middleware());

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});

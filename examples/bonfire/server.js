const express = require('express');
const { dispatchError, DispatchErrorCustom, errorMiddleware } = require('error-negotiator/bonfire');

const refuse = DispatchErrorCustom({ statusHTTP: 403, message: 'Members only' });

const app = express().use(express.json());

app.post('/subscribe', (req, res) => {
  if (!req.body?.email) dispatchError('422 | Email is missing (8749)', { field: 'email' });
  res.status(201).json({ subscribed: true });
});
app.get('/archive', () => refuse());

app.use(errorMiddleware);

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});

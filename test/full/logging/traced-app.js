// A small app that is loaded after a tracker. All that the tracker must not get has the word PRIVATE in it.
const { once } = require('node:events');
const http = require('node:http');
const express = require('express');

const TOKEN = 'PRIVATE9f86d081884c7d659a2feaa0c55ad015';

async function originOf(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

exports.visitApp = async (ErrorHandler) => {
  const hook = `${await originOf(http.createServer((req, res) => res.writeHead(404).end()))}/hooks/${TOKEN}?key=PRIVATE`;
  const onDuplicate = (error, req, res, next) => next(error.code === 'TAKEN' ? new ErrorHandler(409) : error);
  const bug = ({ password }) =>
    new TypeError(`a bug at ${password}`, { cause: new RangeError(`No login with ${password}`) });

  const app = express()
    .use(express.json())
    .post('/named/:token', () => Promise.reject(new ErrorHandler('badGateway')))
    .post('/bug', ({ body }) => Promise.reject(bug(body)))
    .post('/duplicate', ({ body }) => {
      throw Object.assign(new Error(`a duplicate of ${body.password}`), { code: 'TAKEN' });
    })
    .post('/calls/:hash', async () => {
      await once(http.get(hook), 'response').then(([response]) => once(response.resume(), 'end'));
      throw new Error('a call', { cause: await fetch(hook) });
    })
    .use('/early', (req, res, next) => next(new Error(`a guard at ${req.body.password}`)))
    .use(onDuplicate, ErrorHandler.notFound(), ErrorHandler.middleware());
  const origin = await originOf(http.createServer(app));

  const replies = [];
  for (const path of [
    `named/${TOKEN}`,
    'bug',
    'duplicate',
    `calls/${TOKEN}`,
    `early/${TOKEN}`,
    `nowhere/${TOKEN}`,
  ]) {
    const reply = await fetch(`${origin}/${path}?q=PRIVATE`, {
      method: 'POST',
      headers: {
        'x-request-id': 'r1',
        'content-type': 'application/json',
        authorization: 'Bearer PRIVATE-bearer',
        cookie: 'visit=PRIVATE-cookie',
        referer: `${origin}/reset/${TOKEN}`,
      },
      body: '{"password":"PRIVATE"}',
    });
    replies.push(await reply.json());
  }
  return replies;
};

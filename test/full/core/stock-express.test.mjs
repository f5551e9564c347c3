// One app, with and without us. docs/migration.md lists the differences.
import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import Boom from '@hapi/boom';
import axios from 'axios';
import compression from 'compression';
import cors from 'cors';
import createError from 'http-errors';
import multer from 'multer';
import { describe, expect, it } from 'vitest';
import { json, sending } from '../support/differential.mjs';
import { errorWith, setUp } from '../../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../../support/hosts.mjs';

function shop(express, upstream) {
  const orders = express
    .Router()
    .get('/', (req, res) => res.json(Array(500).fill({ sku: 'a' })))
    .post('/', express.json({ limit: 100 }), (req, res) => res.status(201).json(req.body))
    .get('/:id', (req, res, next) => (req.params.id === '1' ? res.json({ id: 1 }) : next()));
  const upload = multer({ limits: { fileSize: 10 } }).single('file');
  const failing = {
    bug: () => null.x,
    string: throwing('text'),
    idiom: throwing(errorWith({ status: 402 })),
    code: throwing(errorWith({ statusCode: 503 })),
    success: throwing(errorWith({ status: 200 })),
    retry: throwing(createError(429, { headers: { 'Retry-After': '5' } })),
    earlier: (req, res) => throwing(new Error())(res.status(401)),
    overruled: (req, res) => throwing(createError(410))(res.status(401)),
    file: (req, res) => res.sendFile('/no/such/file'),
    view: (req, res) => res.render('none'),
    half: (req, res) => res.write('a', () => req.next(new Error())),
    boom: throwing(Boom.conflict()),
    upstream: (req, res, next) => axios.get(upstream, { proxy: false }).catch(next),
  };

  return express()
    .set('env', 'test')
    .use(compression())
    .use('/orders', cors({ origin: 'http://shop.example' }), orders)
    .use('/static', express.static('docs'))
    .use('/strict', express.static('docs', { fallthrough: false }))
    .use(
      '/admin',
      express().get('/', (req, res) => res.redirect('/login')),
    )
    .get('/page', (req, res) => res.cookie('a', '1').send('<p>Hello'))
    .get('/download', (req, res) => createReadStream('LICENSE').pipe(res.attachment('a.txt')))
    .get('/events', (req, res) => Readable.from(['a', 'b']).pipe(res))
    .get('/late', (req, res, next) => (res.write('a'), next(), setTimeout(() => res.end('b'), 20)))
    .get('/both', (req, res, next) => (res.send('done'), next()))
    .post('/upload', upload, (req, res) => res.json({ size: req.file.size }))
    .get('/fail/:how', (req, res, next) => failing[req.params.how](req, res, next));
}

const file = (text) => ({
  headers: { 'content-type': 'multipart/form-data; boundary=b' },
  body: `--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${text}\r\n--b--\r\n`,
});

describe.each(expresses)('on $name', ({ express }) => {
  async function both(address, options, config) {
    const upstream = await listen((req, res) => res.writeHead(401).end());
    const { ErrorHandler } = setUp(config);
    const apps = [
      shop(express, upstream),
      shop(express, upstream).use(ErrorHandler.notFound(), ErrorHandler.middleware()),
    ];
    const [method, path] = address.split(' ');
    const replies = await Promise.all(
      apps.map(async (app) => request(await listen(app), { method, path, ...options })),
    );
    for (const { headers } of replies) delete headers?.date;
    return replies;
  }

  it.each([
    ['GET /orders'],
    ['GET /orders', sending({ 'accept-encoding': 'gzip' })],
    ['GET /orders/1', sending({ origin: 'http://shop.example' })],
    ['HEAD /orders/1'],
    ['POST /orders', json('{"a":1}')],
    ['OPTIONS /orders', sending({ origin: 'http://shop.example', 'access-control-request-method': 'POST' })],
    ['OPTIONS /page'],
    ['OPTIONS /upload'],
    ['OPTIONS /admin'],
    ['GET /admin'],
    ['GET /page'],
    ['GET /static'],
    ['GET /static/sails.md'],
    ['HEAD /static/sails.md'],
    ['GET /static/sails.md', sending({ range: 'bytes=0-9' })],
    ['GET /static/sails.md', sending({ 'if-none-match': '*' })],
    ['GET /download'],
    ['GET /events'],
    ['GET /late'],
    ['GET /both'],
    ['POST /upload', file('small')],
  ])('%s %j is the same reply', async (address, options) => {
    const [stock, ours] = await both(address, options);
    expect([stock.status < 400, stock.complete]).toEqual([true, true]);
    expect(ours).toEqual(stock);
  });

  it.each([
    ['GET /nowhere', 404],
    ['HEAD /nowhere', 404],
    ['OPTIONS /nowhere', 404],
    ['DELETE /page', 404],
    ['GET /orders/2', 404],
    ['GET /orders/%E0', 400],
    ['POST /orders', 400, json('{')],
    ['POST /orders', 413, json(`"${'x'.repeat(200)}"`)],
    ['POST /upload', 500, file('x'.repeat(99))],
    ['GET /static/none', 404],
    ['GET /strict/none', 404],
    ['GET /strict/../x', 403],
    ['GET /static/sails.md', 416, sending({ range: 'bytes=999999-' })],
    ['GET /static/sails.md', 412, sending({ 'if-match': '"other"' })],
    ...Object.entries({
      bug: 500,
      string: 500,
      idiom: 402,
      code: 503,
      success: 500,
      retry: 429,
      earlier: 401,
      overruled: 410,
      file: 404,
      view: 500,
      half: 200,
    }).map(([how, status]) => [`GET /fail/${how}`, status]),
  ])('%s keeps its %i, and the headers that a client acts on', async (address, status, options) => {
    const [stock, ours] = await both(address, options);
    expect([stock.status, ours.status, ours.complete]).toEqual([status, status, stock.complete]);
    // Nothing tells a bare status from an SDK's.
    const [, strict] = await both(address, options, { strictStatus: true });
    expect(strict.status).toBe(/idiom|code/.test(address) ? 500 : status);
    for (const name of [
      'retry-after',
      'content-range',
      'access-control-allow-origin',
      'x-content-type-options',
    ]) {
      expect(ours.headers[name], name).toBe(stock.headers[name]);
    }
  });

  it.each([
    ['GET /fail/boom', 500, 409],
    ['GET /fail/upstream', 401, 500],
  ])('%s differs on purpose: %i becomes %i', async (address, ...statuses) => {
    expect((await both(address)).map(({ status }) => status)).toEqual(statuses);
  });
});

// Uploads, tokens and calls to other servers.
import axios from 'axios';
import { multer as multerPreset } from 'error-negotiator/presets';
import got from 'got';
import * as jose from 'jose';
import jsonwebtoken from 'jsonwebtoken';
import ky from 'ky';
import multer from 'multer';
import superagent from 'superagent';
import * as undici from 'undici';
import { describe, expect, it } from 'vitest';
import { HTTP_CLIENTS } from '../support/corpus/service-errors.mjs';
import { setUp } from '../../support/doubles.mjs';
import { closedPort, expresses, listen } from '../../support/hosts.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';

describe.each(expresses)('multer on $name', ({ express }) => {
  const form = (...entries) => {
    const body = new FormData();
    for (const [name, value] of entries) body.append(name, value);
    return { body };
  };
  const file = (size) => new File([Buffer.alloc(size)], 's3cret.png');
  const raw = (type) => ({ body: '--b\r\ncut', headers: { 'content-type': type } });

  it.each([
    [
      form(['avatar', file(3e6)]),
      {
        status: 413,
        body: { errors: [{ fields: ['avatar'], message: 'too_large' }], message: 'file_too_large' },
      },
    ],
    [form(['other', file(1)]), badFields(400, ['other', 'unexpected_file'])],
    [form(['bio', 'x'.repeat(200)]), badFields(400, ['bio', 'too_large'])],
    [form(['a', ''], ['b', '']), badFields(400, [[], 'too_many'])],
    [raw('multipart/form-data'), badFields(400, [[], 'invalid_format'])],
    [raw('multipart/form-data; boundary=b'), badFields(400, [[], 'invalid_format'])],
  ])('answers upload %#', async (options, expected) => {
    const upload = multer({ limits: { fileSize: 100, fieldSize: 100, fields: 1 } }).single('avatar');
    let thrown;
    const keep = (err, req, res, next) => next((thrown = err));
    const app = express().use(upload, keep, setUp({ presets: [multerPreset()] }).ErrorHandler.middleware());

    const reply = await fetch(await listen(app), { method: 'POST', ...options });
    expect({ status: reply.status, body: await reply.json() }).toEqual(expected);
    expect(await replyOf('multer', () => Promise.reject(thrown))).toEqual(expected);
  });
});

describe('tokens', () => {
  const KEY = 'k'.repeat(32);
  const sign = (options, key = KEY) => jsonwebtoken.sign({}, key, { audience: 'us', ...options });
  const forge = (header, payload) =>
    [JSON.stringify(header), payload, 'x'].map((part) => Buffer.from(part).toString('base64url')).join('.');
  const invalid = says(401, 'invalid_token');

  describe.each([
    ['jsonwebtoken', (token, key) => jsonwebtoken.verify(token, key, { audience: 'us' })],
    ['jose', (token, key) => jose.jwtVerify(token, key && Buffer.from(key), { audience: 'us' })],
  ])('%s', (_, verify) => {
    it.each([
      ['expired', sign({ expiresIn: -1 }), says(401, 'token_expired')],
      ['not yet valid', sign({ notBefore: 999 }), invalid],
      ['signed by another', sign({}, 'other'), invalid],
      ['meant for another', sign({ audience: 'them' }), invalid],
      ['unsigned', sign({ algorithm: 'none' }, null), invalid],
      ['of an unknown algorithm', forge({ alg: 'XX' }, '{}'), invalid],
      ['without JSON', forge({ alg: 'HS256', typ: 'JWT' }, '{s3cret'), invalid],
      ['garbage', 's3cret', invalid],
      ['absent', undefined, invalid],
    ])('%s', async (_, token, reply) =>
      expect(await replyOf('jwt', () => verify(token, KEY))).toEqual(reply),
    );

    it('stays 500 without a key', async () => {
      expect(await replyOf('jwt', () => verify(sign(), undefined))).toEqual(stays500);
    });
  });

  it.each([
    () => new jose.SignJWT({}).setProtectedHeader({ alg: 'XX' }).sign(Buffer.from(KEY)),
    () => new jose.SignJWT({}).sign(Buffer.from(KEY)),
    () => new jose.SignJWT({}).setProtectedHeader({}).sign(Buffer.from(KEY)),
    () => new jose.EncryptJWT({}).encrypt(Buffer.from(KEY)),
    () => jose.importJWK({ kty: 'XX' }),
  ])('stays 500 when signing fails: %#', async (signing) => {
    expect(await replyOf('jwt', signing)).toEqual(stays500);
  });
});

describe.each([
  ['axios', (url, options) => axios.get(url, { proxy: false, ...options })],
  ['axios over fetch', (url, options) => axios.get(url, { adapter: 'fetch', ...options })],
  ['fetch', (url, options) => fetch(url, options).then((res) => (res.ok ? res.text() : Promise.reject(res)))],
])('%s', (name, get) => {
  const check = (url, options) => replyOf('upstream', () => get(url, options?.()));
  const failed = says(502, 'upstream_error');

  it.each([
    ['a 401', (req, res) => res.writeHead(401).end('private text')],
    ['a reset', (req) => req.socket.destroy()],
    ['half a body', (req, res) => res.write('half', () => res.destroy())],
  ])('gets %s', async (_, listener) => expect(await check(await listen(listener))).toEqual(failed));

  it('is refused', async () => expect(await check(`http://127.0.0.1:${await closedPort()}`)).toEqual(failed));

  it('times out', async () => {
    const origin = await listen(() => {});
    const limits = [
      () => ({ signal: AbortSignal.timeout(20) }),
      ...(name === 'fetch' ? [] : [() => ({ timeout: 20 })]),
    ];
    for (const options of limits) expect(await check(origin, options)).toEqual(says(504, 'upstream_timeout'));
  });

  it("stays 500 for the app's own bad URL or cancellation", async () => {
    expect(await check('not a url')).toEqual(stays500);
    expect(await check(await listen(() => {}), () => ({ signal: AbortSignal.abort() }))).toEqual(stays500);
  });
});

const strictAgent = () => new undici.Agent().compose(undici.interceptors.responseError());

describe.each([
  ['got', (url, request) => got(url, { retry: { limit: 0 }, timeout: { request } })],
  ['node-fetch 2', HTTP_CLIENTS['node-fetch 2']],
  ['node-fetch 3', HTTP_CLIENTS['node-fetch 3']],
  ['ky', (url, timeout = false) => ky(url, { retry: 0, timeout })],
  ['superagent', (url, timeout = 0) => superagent.get(url).timeout(timeout)],
  ['undici', (url, headersTimeout) => undici.request(url, { headersTimeout, dispatcher: strictAgent() })],
])('%s', (name, get) => {
  const check = (...args) => replyOf('upstream', () => get(...args));
  const failed = says(502, 'upstream_error');

  it.each([
    ['a 401', (req, res) => res.writeHead(401).end('private text')],
    ['a reset', (req) => req.socket.destroy()],
  ])('gets %s', async (_, listener) => expect(await check(await listen(listener))).toEqual(failed));

  it('times out', async () =>
    expect(await check(await listen(() => {}), 20)).toEqual(says(504, 'upstream_timeout')));

  // undici passes on Node's bare error.
  it('is refused', async () =>
    expect(await check(`http://127.0.0.1:${await closedPort()}`)).toEqual(
      name === 'undici' ? stays500 : failed,
    ));

  it("stays 500 for the app's own bad URL", async () => expect(await check('http://[')).toEqual(stays500));
});

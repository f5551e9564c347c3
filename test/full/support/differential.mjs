// One app, under its framework's own handler and under ours. docs/frameworks.md lists the differences.
import Boom from '@hapi/boom';
import axios from 'axios';
import createError from 'http-errors';
import { expect } from 'vitest';
import usual from '../versions/load.mjs';
import older from '../versions/older/load.mjs';
import others from '../versions/others/load.mjs';
import { setUp } from '../../support/doubles.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';

export const from = { usual, older, others };

export const json = (body) => ({ body, headers: { 'content-type': 'application/json' } });
export const sending = (headers) => ({ headers });
export const file = (text) => ({
  headers: { 'content-type': 'multipart/form-data; boundary=b' },
  body: `--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\nContent-Type: text/plain\r\n\r\n${text}\r\n--b--\r\n`,
});

/** What any app throws. */
export const FAILURES = {
  bug: () => null.x,
  refused: () => throwing(createError(403, 'Not yours'))(),
  boom: () => throwing(Boom.conflict())(),
  upstream: async () => axios.get(await listen((req, res) => res.writeHead(401).end()), { proxy: false }),
};

const OF_THE_BODY =
  /^(?:content-(?:type|length|encoding|security-policy)|transfer-encoding|cache-control|etag|last-modified|connection|keep-alive)$/;
const BY_THE_CLOCK = /^(?:date|x-ratelimit-reset)$/;

/**
 * `build(ErrorHandler?)` gives a listener. A case is `[address, status, options?, body?]`, where `status` is a pair if
 * ours differs on purpose. Ours runs with and without `strictStatus`.
 */
export async function compare(build, cases) {
  const classes = [undefined, setUp().ErrorHandler, setUp({ strictStatus: true }).ErrorHandler];
  const origins = [];
  for (const ErrorHandler of classes) origins.push(await listen(await build(ErrorHandler)));

  for (const [address, status, options, body] of cases) {
    const [method, path] = address.split(' ');
    const signal = AbortSignal.timeout(60_000);
    const [stock, ...ours] = await Promise.all(
      origins.map((origin) => request(origin, { method, path, signal, ...options })),
    );
    const headersOf = ({ headers = {} }, but) =>
      Object.fromEntries(
        Object.entries(headers).filter(([name]) => !BY_THE_CLOCK.test(name) && !but?.test(name)),
      );
    const [before, after = before] = [status].flat();

    for (const reply of ours) {
      expect.soft([stock.status, reply.status], address).toEqual([before, after]);
      if (after < 400 && !body) {
        expect.soft([reply.text, headersOf(reply)], address).toEqual([stock.text, headersOf(stock)]);
      } else {
        if (before === after)
          expect.soft(reply.headers, address).toMatchObject(headersOf(stock, OF_THE_BODY));
        if (body) expect.soft(reply.body ?? {}, address).toMatchObject(body);
      }
    }
  }
}

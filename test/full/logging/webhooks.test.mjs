// Slack, Discord and Telegram keep their tokens in the path of the URL that an app calls.
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { caught } from '../../support/doubles.mjs';
import { closedPort, listen } from '../../support/hosts.mjs';
import { answer } from '../../support/logged.mjs';
import { HTTP_CLIENTS } from '../support/corpus/service-errors.mjs';

const SECRET = 'q8Zk3xT1vB7nM2pL';
const PATHS = [
  [`/services/T01/B02/${SECRET}9dRw4YcF`, '/services/T01/B02/…Rw4YcF'],
  [`/api/webhooks/123456789012345678/${SECRET}-_${SECRET}`, '/api/webhooks/123456789012345678/…vB7nM2pL'],
  [`/bot123456:${SECRET}${SECRET}/sendMessage`, '/…vB7nM2pL/sendMessage'],
];

describe.each(Object.entries(HTTP_CLIENTS))('%s', (name, call) => {
  it.each(PATHS)('leaves no token of %s in the entry or in cleaned', async (path, shown) => {
    const refusing = await listen((req, res) => res.writeHead(404).end());
    const origins = [refusing, `http://127.0.0.1:${await closedPort()}`, await listen(() => {})];
    for (const origin of origins) {
      const error = await caught(() => call(origin + path, origin === origins[2] ? 20 : undefined));
      for (const thrown of [error, new Error(`No call to ${origin + path}`, { cause: error })]) {
        let tracked;
        const { all, err } = answer(thrown, { report: (_, { cleaned }) => (tracked = cleaned) });
        expect(all + inspect(tracked, { depth: null })).not.toContain(SECRET);
        if (origin === refusing && name !== 'undici') expect(err.upstream.url).toBe(origin + shown);
      }
    }
  });
});

// The core's fault cases, through the ponds and bonfire entries.
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import Boom from '@hapi/boom';
import axios from 'axios';
import { createErrorMiddleware } from 'error-negotiator/bonfire';
import { createPonds, dispatch } from 'error-negotiator/ponds';
import { describe, expect, it } from 'vitest';
import { errorWith, ODD_VALUES, setUp } from '../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../support/hosts.mjs';

const entries = [
  {
    name: 'ponds',
    unexpected: { id: 'server', message: 'Server error', status: 500 },
    mount(ErrorHandler, route) {
      const ponds = createPonds({ ErrorHandler });
      ponds.set('api', { data: (data, req, res) => res.json(data), error: (err, req, res) => res.json(err) });
      return [dispatch(route), ponds.get('api')];
    },
  },
  {
    name: 'bonfire',
    unexpected: { error: true, message: 'unexpected_error' },
    mount(ErrorHandler, route) {
      const middleware = createErrorMiddleware({ ErrorHandler });
      return async (req, res, next) => {
        try {
          await route(req, res);
        } catch (thrown) {
          middleware(thrown, req, res, next);
        }
      };
    },
  },
];

describe.each(entries)('through $name', ({ mount, unexpected }) => {
  describe.each(expresses)('on $name', ({ express }) => {
    async function visit(route, config) {
      const context = setUp(config);
      const reply = await request(await listen(express().use(mount(context.ErrorHandler, route))));
      return { ...context, reply };
    }

    it.each(ODD_VALUES)('answers 500 to $name', async ({ get }) => {
      const { reply, records } = await visit(throwing(get()));
      expect([reply.status, reply.body]).toEqual([500, unexpected]);
      expect(records.map(({ level }) => level)).toEqual(['error']);
    });

    it("logs an unexpected error's text, and does not show it even under debug", async () => {
      const { reply, printed } = await visit(throwing(new Error('private text')), { debug: true });
      expect(reply.body).toEqual(unexpected);
      expect(printed('error')).toMatch(/private text[^]*faults\.test/);
    });

    it("does not pass on another server's 401", async () => {
      const origin = await listen((req, res) => res.writeHead(401).end());
      expect((await visit(() => axios.get(origin, { proxy: false }))).reply.body).toEqual(unexpected);
    });

    it('drops stale headers', async () => {
      const { reply } = await visit((req, res) => {
        res.attachment('a.csv').set({ 'Cache-Control': 'max-age=600', 'Content-Length': 1, 'X-Kept': 'yes' });
        throw new Error('private text');
      });
      expect(reply.body).toEqual(unexpected);
      expect(reply.headers).toMatchObject({ 'x-kept': 'yes', 'x-content-type-options': 'nosniff' });
      expect(Object.keys(reply.headers).join()).not.toMatch(/disposition|cache-control/);
    });

    it("keeps Boom's challenge, and logs a 401 as a sample", async () => {
      const { reply, records } = await visit(throwing(Boom.unauthorized('x', 'Bearer')));
      expect([reply.status, reply.headers['www-authenticate']]).toEqual([401, 'Bearer error="x"']);
      expect(records.map(({ level }) => level)).toEqual(['info']);
    });

    it('cuts a reply that has begun', async () => {
      const { reply, printed } = await visit(async (req, res) => {
        res.write('first half');
        await sleep(10);
        throw new Error('mid-stream');
      });
      expect(reply.complete).toBe(false);
      expect(printed('error')).toContain('mid-stream');
    });

    it('leaves a large finished reply whole', async () => {
      const { reply, printed } = await visit((req, res) => {
        res.send(Buffer.alloc(8_000_000));
        throw new Error('afterwards');
      });
      expect([reply.complete, reply.bytes.length]).toEqual([true, 8_000_000]);
      expect(printed('error')).toContain('afterwards');
    });

    it('survives a stream that is still piped into the response', async () => {
      const { reply } = await visit((req, res) => {
        Readable.from(['late']).pipe(res);
        throw new Error('private text');
      });
      expect(reply.body).toEqual(unexpected);
    });

    it("uses the class's async constructors, survives a failing one, and runs no hook", async () => {
      const config = {
        constructors: {
          Slow: (err, req, E) => sleep(1).then(() => new E('gone', 'slowly')),
          Broken: () => Promise.reject(new Error('private text')),
        },
        customizeBody: throwing(new Error('not for entries')),
      };
      const slow = await visit(throwing(errorWith({ name: 'Slow' })), config);
      expect([slow.reply.status, slow.reply.body.message]).toEqual([410, 'slowly']);
      expect((await visit(throwing(errorWith({ name: 'Broken' })), config)).reply.body).toEqual(unexpected);
    });

    it('keeps the status when the data has a cycle', async () => {
      const data = {};
      data.self = data;
      const { reply } = await visit(throwing(new (setUp().ErrorHandler)(409, 'loop', { data })));
      expect([reply.status, reply.body.message]).toEqual([409, 'loop']);
    });
  });
});

// Four apps with a hand-written handler each, and the same apps with the manual's lines in its place.
import { readFileSync } from 'node:fs';
import { byClass, createErrorHandler } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import express from 'express';
import Joi from 'joi';
import pg from 'pg';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { available, createDatabase } from '../support/databases.mjs';
import { recorder } from '../../support/doubles.mjs';
import { codeBlocks } from '../../support/examples.mjs';
import { closedPort, listen, request, throwing } from '../../support/hosts.mjs';

class AppError extends Error {
  constructor(message, statusCode) {
    super(message);
    Object.assign(this, { statusCode, status: statusCode < 500 ? 'fail' : 'error', isOperational: true });
  }
}
class ApiError extends Error {
  constructor(statusCode, message, isOperational = true) {
    super(message);
    Object.assign(this, { statusCode, isOperational });
  }
}
class HttpError extends Error {
  constructor(httpCode, message) {
    super(message);
    this.httpCode = httpCode;
  }
}
class ValidationError extends Error {
  constructor(errors, status = 422) {
    super();
    Object.assign(this, { errors, status });
  }
}

const blocks = codeBlocks('docs/own-handler.md', 'js');
const MODULES = {
  'error-negotiator': { byClass, createErrorHandler },
  'error-negotiator/presets': presets,
  'error-negotiator/sentences': { sentences },
  './errors': { AppError },
  './logger': recorder().logging,
};
function run(code) {
  const { joi, zod } = presets;
  const scope = {
    module: {},
    require: (name) => MODULES[name],
    joi,
    zod,
    ApiError,
    HttpError,
    ValidationError,
  };
  new Function(...Object.keys(scope), code)(...Object.values(scope));
  return scope.module.exports;
}
/** The manual's file, with other lines for `presets` and `render`. */
const fileWith = (lines, message) =>
  blocks[1]
    .replace(/^const presets.*\nconst render.*/m, lines)
    .replace('Something went very wrong!', message);
const after = (index, message) => fileWith(blocks[index], message);

const APPS = [
  {
    name: '{ status, message }',
    before: blocks[0],
    after: blocks[1],
    routes: [
      throwing(new AppError('No tour with that ID', 404)),
      throwing(new AppError('Not Found', 404)),
      throwing(new AppError('The mail did not go out.', 500)),
    ],
  },
  {
    name: '{ code, message }',
    before: `module.exports = (err, req, res, next) => {
      let error = err;
      if (error.isJoi) {
        error = new ApiError(400, error.details.map((detail) => detail.message).join(', '));
      }
      if (!(error instanceof ApiError)) {
        error = new ApiError(500, error.message, false);
      }
      let { statusCode, message } = error;
      if (!error.isOperational) {
        statusCode = 500;
        message = 'Internal Server Error';
        console.error(err);
      }
      res.status(statusCode).send({ code: statusCode, message });
    };`,
    after: after(2, 'Internal Server Error').replace(
      "languages: ['en']",
      `$&, ${/`(texts: .*)`/.exec(readFileSync('docs/own-handler.md', 'utf8'))[1]}`,
    ),
    routes: [
      throwing(new ApiError(401, 'Please authenticate')),
      throwing(new ApiError(500, 'private text', false)),
      () =>
        Joi.object({
          email: Joi.string().email(),
          pw: Joi.string().pattern(/\d/),
          role: Joi.valid('a', 'b'),
          name: Joi.required(),
        }).validateAsync({ email: 'x', pw: 'abc', role: 'c', more: 1 }, { abortEarly: false }),
    ],
  },
  {
    name: '{ success, message, data }',
    before: `module.exports = (err, req, res, next) => {
      if (err.name === 'ZodError') {
        const data = err.issues.map((issue) => ({
          path: issue.path.join('.'),
          message: issue.message,
        }));
        return res.status(400).json({ success: false, message: 'Invalid input', data });
      }
      if (err instanceof HttpError) {
        return res.status(err.httpCode).json({ success: false, message: err.message, data: null });
      }
      console.error(err);
      res.status(500).json({ success: false, message: 'Server error', data: null });
    };`,
    after: after(3, 'Server error'),
    routes: [
      throwing(new HttpError(403, 'Not yours')),
      throwing(new HttpError(503, 'Back at noon')),
      () =>
        z
          .object({
            email: z.email(),
            tags: z.array(z.enum(['a', 'b'])),
            name: z.string().min(1, 'Required'),
          })
          .parse({ tags: ['c'], name: '' }),
    ],
  },
  {
    name: '{ errors: { field: [messages] } }',
    before: `module.exports = (err, req, res, next) => {
      if (res.headersSent) {
        return next(err);
      }
      if (err instanceof ValidationError) {
        const errors = {};
        for (const [field, messages] of Object.entries(err.errors)) {
          errors[field] = [messages].flat();
        }
        return res.status(err.status).json({ errors });
      }
      console.error(err);
      res.status(500).json({ errors: { body: ['Server error'] } });
    };`,
    after: after(4, 'Server error'),
    routes: [
      throwing(new ValidationError({ email: ["can't be blank", 'is invalid'], constructor: 'is taken' })),
      throwing(new ValidationError({ 'email or password': ['is invalid'] }, 403)),
    ],
  },
];

describe.each(APPS)('$name', ({ before, after, routes }) => {
  async function both(route, body = '{}') {
    const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const options = { method: 'POST', body, headers: { 'content-type': 'application/json' } };
    const replies = [before, after].map(async (code) =>
      request(await listen(express().use(express.json(), route, run(code))), options),
    );
    return (await Promise.all(replies)).map(({ status, headers, text }) => ({
      status,
      type: headers['content-type'],
      text,
    }));
  }

  it.each([...routes, (req) => req.user.id, throwing('text')])('gives the same bytes: %#', async (route) => {
    const [old, ours] = await both(route);
    expect(ours).toEqual(old);
  });

  it.skipIf(!available.postgres)(
    'answers bad JSON, a duplicate and a dead database better, in the same envelope',
    async () => {
      const at = await createDatabase('postgres');
      const pools = [new pg.Pool(at), new pg.Pool({ ...at, port: await closedPort() })];
      onTestFinished(() => Promise.all(pools.map((pool) => pool.end())));
      const [duplicate, dead] = pools.map(
        (pool) => async () => void (await pool.query('insert into teams values (1, 0)')),
      );
      const pairs = [await both(duplicate, '{'), await both(duplicate), await both(dead)];

      expect(pairs.map((pair) => pair.map(({ status }) => status))).toEqual([
        [500, 400],
        [500, 409],
        [500, 503],
      ]);
      for (const [old, ours] of pairs) {
        expect(Object.keys(JSON.parse(ours.text))).toEqual(Object.keys(JSON.parse(old.text)));
        expect(ours.text, 'no raw key').not.toMatch(/[a-z]_[a-z]/);
      }
    },
  );
});

it.each([
  ['conflict', 409, codeBlocks('docs/own-handler.md', 'json')[0]],
  ['broken', 500, '{"error":{"message":"Server error"}}'],
])('maps a class with no status, of the kind %s', async (kind, status, body) => {
  const file = `${fileWith(blocks[5] + blocks[6], 'Server error')} module.exports.DomainError = DomainError;`;
  const handler = run(file);
  const route = throwing(new handler.DomainError(kind, 'Sold out', { sku: 'A1' }));
  const reply = await request(await listen(express().use(route, handler)));
  expect([reply.status, reply.body]).toEqual([status, JSON.parse(body)]);
});

it('keeps the main message of any other error in the shape for Joi', async () => {
  const error = Object.assign(new ApiError(409, 'Sold out'), {
    errors: [{ fields: ['sku'], message: 'is gone' }],
  });
  const reply = await request(await listen(express().use(throwing(error), run(after(2, 'Server error')))));
  expect(reply.body).toEqual({ code: 409, message: 'Sold out' });
  const wrapped = new (createErrorHandler())(400, 'Bad signup', { cause: Joi.number().validate('x').error });
  const second = await request(await listen(express().use(throwing(wrapped), run(after(2, 'Server error')))));
  expect(second.body).toEqual({ code: 400, message: 'Bad signup' });
});

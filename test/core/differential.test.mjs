// The same app on @grupojaque/error-handler-js and on this package.
import { createRequire } from 'node:module';
import express from 'express';
import supertest from 'supertest';
import { describe, expect, it } from 'vitest';
import { caught, errorWith, responseDouble, UNEXPECTED } from '../support/doubles.mjs';
import { listen, throwing } from '../support/hosts.mjs';

const require = createRequire(import.meta.url);
const factories = [require('@grupojaque/error-handler-js'), require('error-negotiator')];

function build(factory) {
  const ErrorHandler = factory({
    logging: false,
    httpCodes: { newHTTP: 902, gone: 404 },
    unexpectedErrorMessage: 'oops',
    constructors: {
      Duplicate: (err, req) =>
        new ErrorHandler('conflict', 'bad_fields', [{ fields: [err.field, req.method], message: 'taken' }]),
      E_LOCK: () => new ErrorHandler('locked', 'try_again'),
      1062: () => new ErrorHandler('conflict', 'by_number'),
      Broken: throwing(new Error('in constructor')),
    },
    customizeBody(error, body, req) {
      error.errorDetail ??= [error.message];
      Object.assign(body, {
        status: error.status,
        number: error.statusNumber(),
        name: error.name,
        url: req.url,
      });
      body.detail = error.errorDetail;
      for (const entry of body.errors) entry.message = [entry.message].flat().join(' ');
    },
    beforeResponse(error, body) {
      ErrorHandler.config.logging.info(body);
      if (error.message === 'hide') error.status = 'notFound';
      body.last = true;
    },
  });
  return ErrorHandler;
}

/** What each package answers when a route fails with what `fail` returns or throws. */
async function replies(fail, make = build) {
  const results = [];
  for (const factory of factories) {
    const ErrorHandler = make(factory);
    const route = (req, res) =>
      (async () => Promise.reject(await fail(ErrorHandler)))().catch(ErrorHandler.negotiate(req, res));
    const { status, text } = await supertest(await listen(express().use(route))).get('/a');
    results.push({ status, text });
  }
  return results;
}

const bare = (factory) => factory({ logging: false });

describe.each([
  ['hooks and constructors', build],
  ['no configuration', bare],
])('the same status and bytes, with %s', (_, make) => {
  const names = Object.keys(bare(factories[0]).config.httpCodes);

  it.each([...names, 'newHTTP', 'unknownName', 200, 404, 503])('for status %s', async (status) => {
    const [theirs, ours] = await replies((E) => new E(status, 'text'), make);
    expect(ours).toEqual(theirs);
  });

  it.each(
    Object.entries({
      'field errors': (E) => new E(422, 'x', [{ fields: ['a', 'b'], message: ['max %s', 3], extra: 1 }]),
      'null field errors': (E) => new E(422, 'x', null, ['size_big', 12, 13]),
      'field errors that are no array': (E) => new E(422, 'x', 'text'),
      'an object as message': (E) => new E(400, { en: 'no', es: 'no' }),
      'a status changed by a hook': (E) => new E('forbidden', 'hide'),
      'a subclass': (E) =>
        new (class extends E {
          generateBody(req) {
            return { wrapped: super.generateBody(req) };
          }
        })('gone', 'x'),
      'a constructor by name': () => errorWith({ name: 'Duplicate', field: 'email', code: 'E_LOCK' }),
      'a constructor by code': () => errorWith({ code: 'E_LOCK' }),
      'a constructor by numeric code': () => ({ code: 1062 }),
      'a constructor that throws': () => errorWith({ name: 'Broken' }),
      'a plain bug': () => new TypeError('private'),
      undefined: () => undefined,
      'a string': () => 'private',
      'a mapped error': (E) => E.mapErrors({ RangeError: new E('badRequest', 'range') })(new RangeError()),
      'an error that mapErrors leaves': (E) =>
        E.mapErrors({ RangeError: new E(400, 'x') })(errorWith({ code: 'E_LOCK' })),
      toErrorHandler: (E) => E.toErrorHandler(errorWith({ code: 'E_LOCK' }), {}),
    }),
  )('for %s', async (_, fail) => {
    const [theirs, ours] = await replies(fail, make);
    expect(ours).toEqual(theirs);
  });
});

describe('differences on purpose, as [theirs, ours]', () => {
  const each = (observe) => Promise.all(factories.map(observe));
  const parsed = async (fail, make = bare) =>
    (await replies(fail, make)).map(({ status, text }) => [status, JSON.parse(text).message]);

  it('classes share no configuration', async () => {
    expect(await each((factory) => bare(factory) === bare(factory))).toEqual([true, false]);
  });

  it('a 4xx keeps its status', async () => {
    expect(await parsed(() => errorWith({ status: 403 }, 'no'))).toEqual([
      [500, 'unexpected_error'],
      [403, 'no'],
    ]);
  });

  it('a missing message is the status phrase, and an array is a key with arguments', async () => {
    expect(await parsed((E) => new E(404))).toEqual([
      [404, 'unexpectedError'],
      [404, 'not_found'],
    ]);
    expect(await parsed((E) => new E(400, ['max %s', 8]))).toEqual([
      [400, ['max %s', 8]],
      [400, 'max %s'],
    ]);
  });

  it('keys match a class name', async () => {
    class E_LOCK extends Error {}
    expect(await parsed(() => new E_LOCK(), build)).toEqual([
      [500, 'oops'],
      [423, 'try_again'],
    ]);
  });

  it('mapErrors matches a code', async () => {
    expect(await parsed((E) => E.mapErrors({ E_X: new E(400, 'x') })(errorWith({ code: 'E_X' })))).toEqual([
      [500, 'unexpected_error'],
      [400, 'x'],
    ]);
  });

  it("the old package's errors are unexpected, until a constructor converts them", () => {
    const old = new (bare(factories[0]))('gone', 'x');
    const convert = (err, req, E) => new E(err.statusNumber(), err.message, err.errors);
    const statusWith = (constructors) => factories[1]({ constructors }).toErrorHandler(old).statusCode;
    expect([statusWith({}), statusWith({ ErrorHandler: convert })]).toEqual([500, 410]);
  });

  it('a mapped error is a copy', async () => {
    const isTemplate = async (factory) => {
      const E = bare(factory);
      const template = new E(400, 'x');
      return (await caught(() => E.mapErrors({ Error: template })(new Error()))) === template;
    };
    expect(await each(isTemplate)).toEqual([true, false]);
  });

  it('a failing hook answers', async () => {
    const answers = async (factory) => {
      const { res, replies } = responseDouble();
      const E = factory({ logging: false, customizeBody: throwing('x') });
      await E.negotiate({}, res)(new E(404, 'x')).catch(() => {});
      return replies;
    };
    expect([await answers(factories[0]), await answers(factories[1])]).toEqual([
      [],
      [{ status: 500, body: UNEXPECTED }],
    ]);
  });

  it('unknown keys are refused, toErrorHandler gives a 500, and a 4xx has no trace', async () => {
    const [theirs, ours] = factories;
    expect(theirs({ extra: 1 }).config.extra).toBe(1);
    expect(() => ours({ extra: 1 })).toThrow(TypeError);
    expect(() => bare(theirs).toErrorHandler(new Error())).toThrow(TypeError);
    expect(bare(ours).toErrorHandler(new Error()).statusNumber()).toBe(500);
    expect(await each((factory) => new (bare(factory))(404).trace.length)).toEqual([3, 0]);
  });
});

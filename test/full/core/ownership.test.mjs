// What the app said is kept, and what a database, the system or another server said is not passed on.
import Boom from '@hapi/boom';
import { HttpException } from '@nestjs/common';
import { byClass } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import fc from 'fast-check';
import createError from 'http-errors';
import { afterAll, expect, it } from 'vitest';
import { HARMS } from '../compare/harms.mjs';
import { isExcused } from '../compare/remaining.mjs';
import { AppError, LOOK_ALIKES, SENTENCES, someMembers } from '../support/corpus/own-errors.mjs';
import { realErrors } from '../support/corpus/real-errors.mjs';
import { withWrapped, WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { SECRET } from '../support/databases.mjs';
import { setUp } from '../../support/doubles.mjs';
import { PRESET_NAMES } from '../../support/presets.mjs';
import { guardConnections, KEY, REFUSAL } from '../support/sdks.mjs';

const strayed = guardConnections();
afterAll(() => expect(strayed).toEqual([]));

const classWith = (config) => setUp({ logging: false, ...config }).ErrorHandler;
const everyPreset = PRESET_NAMES.map((name) => presets[name]());
const [bare, full] = [classWith(), classWith({ presets: everyPreset, codes: true })];
const trusting = classWith({ presets: [...everyPreset, byClass(AppError)], strictStatus: true });

let made;
const corpus = () => (made ??= realErrors());
const replyTo = (ErrorHandler, wrap, error) => withWrapped(wrap, error, ErrorHandler, ErrorHandler.toReply);
const LONG = { timeout: 1_800_000 };

it("keeps the status and the text of an app's own 4xx", LONG, async () => {
  const causes = (await corpus()).map(({ error }) => error);
  const METHODS = [
    {},
    {
      toString() {
        return `${this.name} [${this.code}]: ${this.message}`;
      },
    },
    {
      toJSON() {
        return { ...this, stack: this.stack };
      },
    },
  ];
  const own = fc.record({
    status: fc.constantFrom(400, 401, 403, 404, 409, 422, 429),
    text: fc.constantFrom(...SENTENCES),
    members: someMembers,
    methods: fc.constantFrom(...METHODS),
    cause: fc.option(fc.nat(causes.length - 1), { freq: 2 }),
  });
  fc.assert(
    fc.property(own, ({ status, text, members, methods, cause }) => {
      // Otherwise the text does quote the library's error.
      fc.pre(
        !text.includes(causes[cause]?.message || '\0') || /^Validation error$/i.test(causes[cause].message),
      );
      const extras = { ...members, ...methods, ...(cause !== null && { cause: causes[cause] }) };
      const thrown = [
        [new AppError(status, text, extras), bare, full, trusting],
        [createError(status, text, extras), bare, full, trusting],
        [new HttpException(text, status, { cause: extras.cause }), bare, full, trusting],
        [new Boom.Boom(text, { statusCode: status, data: extras }), bare, full, trusting],
      ];
      for (const [error, ...classes] of thrown)
        for (const { toReply } of classes)
          expect(toReply(error)).toMatchObject({ status, body: { message: text } });
    }),
    { seed: 29, numRuns: 6000 },
  );
});

it("sends no database's, system's or service's text, in any wrapping", LONG, async () => {
  const leaks = [];
  for (const { name, from, error } of await corpus()) {
    const { message } = error;
    if (from === 'other') continue;
    for (const [wrapping, wrap] of Object.entries(WRAPPINGS)) {
      if (isExcused({ harm: HARMS.textSent, name, wrapping })) continue;
      // A message of a word or two may be in a reply by chance.
      const texts = [SECRET, KEY, REFUSAL, 'their-id', ...(/ .* /.test(message ?? '') ? [message] : [])];
      for (const ErrorHandler of [bare, full]) {
        const sent = JSON.stringify(replyTo(ErrorHandler, wrap, error) ?? {});
        if (texts.some((text) => sent.includes(JSON.stringify(text).slice(1, -1))))
          leaks.push(`${name} | ${wrapping}`);
      }
    }
  }
  expect(leaks).toEqual([]);
});

it('refuses a status that another server sent', LONG, async () => {
  const relayed = [];
  for (const { name, error, sent } of (await corpus()).filter(({ sent }) => sent))
    for (const [wrapping, wrap] of Object.entries(WRAPPINGS)) {
      if (isExcused({ harm: HARMS.statusRelayed, name, wrapping })) continue;
      for (const ErrorHandler of [bare, full, trusting])
        if (replyTo(ErrorHandler, wrap, error)?.status === sent) relayed.push(`${name} | ${wrapping}`);
    }
  expect(relayed).toEqual([]);
});

it.each([
  ['createError(502, e)', WRAPPINGS['createError(502, e)'], 502, [bare, full, trusting]],
  [
    'createError(424, e)',
    Object.assign((error) => createError(424, error), { fits: WRAPPINGS['createError(502, e)'].fits }),
    424,
    [bare, full, trusting],
  ],
  ['e.status = 504', WRAPPINGS['e.status = 504'], 504, [bare, full]],
  ['boomify(e, 400)', WRAPPINGS['boomify(e, 400)'], 400, [bare, full, trusting]],
])('keeps the status of %s on a failure with no response', LONG, async (wrapping, wrap, status, classes) => {
  const lost = new Set();
  for (const { name, from, sent, error } of await corpus()) {
    // http-errors keeps a status that is already there.
    if (
      from === 'other' ||
      sent ||
      ((error.status || error.statusCode === 500) && wrapping.startsWith('create'))
    )
      continue;
    if (!wrap.fits(error) || isExcused({ harm: HARMS.statusLost, name, wrapping })) continue;
    for (const ErrorHandler of classes)
      if (replyTo(ErrorHandler, wrap, error)?.status !== status) lost.add(name);
  }
  expect([...lost]).toEqual([]);
});

it("keeps the app's status over a response that had another", LONG, async () => {
  const errors = Object.fromEntries((await corpus()).map(({ name, error }) => [name, error]));
  for (const name of ['axios: 401', 'got: 401', 'Stripe: 401'])
    expect(replyTo(bare, WRAPPINGS['e.status = 504'], errors[name]), name).toMatchObject({
      status: 504,
      body: { message: 'gateway_timeout' },
    });
});

it("gives a preset's fields the app's status, but takes a wrapper's 500 for no word", LONG, async () => {
  const { error } = (await corpus()).find(({ name }) => name === 'Zod');
  const wraps = [
    (e) => createError(400, e),
    (e) => createError(e),
    (e) => Boom.boomify(e),
    (e) => createError(502, e),
  ];
  expect(
    wraps.map((wrap) => replyTo(full, wrap, error)).map(({ status, body }) => [status, body.errors.length]),
  ).toEqual([
    [400, 1],
    [422, 1],
    [422, 1],
    [502, 0],
  ]);
});

it.each([
  [{ errorCode: 404 }, 404],
  [{ httpCode: 409, errorCode: 404 }, 409],
  [{ errorCode: 1404 }, 500],
])('byClass reads errorCode last: %j', (members, status) => {
  expect(trusting.toReply(new AppError(undefined, 'No crate', members)).status).toBe(status);
});

it.each([{ field: 'crates' }, { path: 'crates' }, { path: ['crates'] }, { param: 'crates' }])(
  'finds the field of a trusted entry with %j',
  (named) => {
    const { toReply } = classWith({ presets: [byClass(AppError)], codes: true });
    const { body } = toReply(new AppError(422, 'Check', { errors: [{ ...named, message: 'Too many' }] }));
    expect(body.errors).toEqual([
      { ...named, fields: ['crates'], code: 'invalid_value', message: 'Too many' },
    ]);
  },
);

it('answers a trusted error whose entries all hold each other', () => {
  const errors = Array.from({ length: 50 }, () => ({ message: 'Too many' }));
  for (const entry of errors) entry.all = errors;
  expect(trusting.toReply(new AppError(422, 'Check', { errors })).body.errors[0].message).toBe('Too many');
});

it.each(LOOK_ALIKES)('keeps the status and the text of an error with %o', (members) => {
  for (const { toReply } of [bare, full, trusting])
    expect(toReply(new AppError(403, 'Not yours', members))).toMatchObject({
      status: 403,
      body: { message: 'Not yours' },
    });
});

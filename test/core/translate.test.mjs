import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import createError from 'http-errors';
import i18next from 'i18next';
import { handle, LanguageDetector } from 'i18next-http-middleware';
import { expect, it, vi } from 'vitest';
import { replyTo, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { listen, request, throwing } from '../support/hosts.mjs';

it('answers two languages at once from one shared error, with i18next', async () => {
  const i18n = i18next.createInstance().use(LanguageDetector);
  await i18n.init({
    preload: ['de', 'es'],
    interpolation: { escapeValue: false },
    resources: {
      de: {
        translation: { 'No user {id}': 'Kein Benutzer {{args.0.id}}', 'min_len %s': 'Mindestens {{args.0}}' },
      },
      es: {
        translation: { 'No user {id}': 'Sin usuario {{args.0.id}}', 'min_len %s': 'Al menos {{args.0}}' },
      },
    },
  });
  const { ErrorHandler } = setUp({
    translate: (key, args, req) => req.t(key, { args, keySeparator: false, nsSeparator: false }),
    customizeBody: () => sleep(5),
  });
  const { missing } = ErrorHandler.catalog({ missing: { status: 404, message: 'No user {id}' } });
  const id = '$t(min_len %s) {{args}}';
  const shared = missing({ id }, { errors: [{ fields: ['a'], message: ['min_len %s', 8] }] });
  const origin = await listen(express().use(handle(i18n), throwing(shared), ErrorHandler.middleware()));

  const replies = await Promise.all(
    ['de', 'es'].map((language) => request(origin, { headers: { 'accept-language': language } })),
  );
  expect(replies.map(({ body }) => [body.message, body.errors[0].message])).toEqual([
    [`Kein Benutzer ${id}`, 'Mindestens 8'],
    [`Sin usuario ${id}`, 'Al menos 8'],
  ]);
  expect([shared.message, shared.errors[0].message]).toEqual([`No user ${id}`, ['min_len %s', 8]]);
});

it.each([
  [(E) => new E(404, 'No such user'), [['No such user', []]]],
  [(E) => new E(400, ['max_len %s', 8]), [['max_len %s', [8]]]],
  [(E) => new E(400, 'x', [], ['key', 1, 2]), [['key', [1, 2]]]],
  [
    (E) => new E(400, 'x', [{ fields: [], message: 'y' }], { free: 'form' }),
    [
      ['x', []],
      ['y', []],
    ],
  ],
  [
    (E) => E.catalog({ a: { status: 400, message: '{v}!' } }).a({ v: '%s' }, { errorDetail: 1 }),
    [['{v}!', [{ v: '%s' }]]],
  ],
  [() => new Error('private text'), [['unexpected_error', []]]],
  [() => createError(404, 'user.not_found'), [['user.not_found', []]]],
  [() => createError(409, 'x', { expose: false }), [['conflict', []]]],
  [() => createError(404, 'No user %s%n typed by a user'), []],
])('chooses the keys of case %#', async (make, calls) => {
  const translate = vi.fn();
  const { ErrorHandler } = setUp({ translate });
  await replyTo(ErrorHandler, make(ErrorHandler));
  expect(translate.mock.calls.map(([key, args]) => [key, args])).toEqual(calls);
});

it.each([() => undefined, () => ({}), (key) => key])(
  'keeps the message when there is no translation: %#',
  async (translate) => {
    const { ErrorHandler } = setUp({ translate });
    const error = new ErrorHandler(400, 'public', [{ fields: [], message: 'y' }], ['private key']);
    expect((await replyTo(ErrorHandler, error)).body).toEqual({ errors: error.errors, message: 'public' });
  },
);

it('runs before customizeBody, and stays synchronous unless it returns a promise', async () => {
  const bodyOf = (translate) =>
    new (setUp({ translate, customizeBody: (error, body) => (body.message += '!') }).ErrorHandler)(
      410,
    ).generateBody({});
  expect(bodyOf((key) => key.toUpperCase()).message).toBe('GONE!');
  expect((await bodyOf(async (key) => key.toUpperCase())).message).toBe('GONE!');
});

it('gives the plain 500 when it fails', async () => {
  const translate = (key) =>
    key === 'first' ? Promise.reject(new Error('later')) : throwing(new Error('broken'))();
  const { ErrorHandler, printed } = setUp({ translate });
  const error = new ErrorHandler(400, 'first', [{ fields: [], message: 'second' }]);
  expect(await replyTo(ErrorHandler, error)).toEqual({ status: 500, body: UNEXPECTED });
  expect(printed('error')).toContain('broken');
});

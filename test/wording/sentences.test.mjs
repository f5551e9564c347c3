import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { zod } from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import createError from 'http-errors';
import { describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { replyTo, setUp } from '../support/doubles.mjs';
import { hosts, serve, throwing } from '../support/hosts.mjs';
import { lift } from '../support/sails.mjs';

const LANGUAGES = ['en', 'es', 'pt', 'fr', 'de'];
const asking = (language) => ({ headers: { 'accept-language': language } });
const say = (language, key, args = [], options) => sentences(options)(key, args, asking(language));
const NOT_FOUND = Object.fromEntries(LANGUAGES.map((language) => [language, say(language, 'not_found')]));

it('has a sentence in each language for every key in the source', () => {
  const source = ['src/libraries', 'src/resolve', 'src/pipeline', 'sails-hooks']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(file, 'utf8'));
  const made =
    /(?:message: |ErrorHandler\(\d+, |(?:invalid|fieldError|problem)\([\w.]*(?:, )?|\w', )'([a-z]+_[a-z_]+(?: %s)?)'(?=[,)\] ])/g;
  const keys = new Set([...source.join().matchAll(made)].map(([, key]) => key));
  expect(keys.size).toBeGreaterThan(25);
  for (const key of keys) {
    const texts = LANGUAGES.map((language) => say(language, key, [2]));
    expect(texts, key).toEqual(Array(5).fill(expect.stringMatching(/^\p{Lu}[^_%]+\.$/u)));
    expect(texts.slice(1), key).not.toContain(texts[0]);
  }
});

it.each([
  ['en', 'min_len %s', 1, 'Must not be empty.'],
  ['en', 'max_len %s', 1, 'Must have at most 1 character.'],
  ['es', 'max_len %s', 2, 'Debe tener como máximo 2 caracteres.'],
  ['fr', 'max_len %s', 0, 'Doit contenir au plus 0 caractère.'],
  ['de', 'min %s', 1234.5678, 'Muss mindestens 1.234,5678 sein.'],
  ['en', 'max %s', '9007199254740993', 'Must be at most 9,007,199,254,740,993.'],
  ['pt', 'min %s', '2020-03-01T00:00:00.000Z', 'Não pode ser anterior a 1 de março de 2020.'],
  ['de', 'less_than %s', new Date('2020-03-01T09:30Z'), 'Muss vor dem 1. März 2020 um 09:30:00 UTC liegen.'],
  ['en', 'min %s', undefined, 'This value is not valid.'],
  ['en', 'min %s', '$& %s', 'Must be at least $& %s.'],
  ['es', 'im_a_teapot', 0, "I'm a Teapot"],
  ['es', 'constructor', 0, undefined],
])('says in %s %j with %j', (language, key, limit, text) => expect(say(language, key, [limit])).toBe(text));

it.each([
  ['es-MX', 'es'],
  ['ES', 'es'],
  ['es-MX,en;q=0.9,es;q=0.8', 'es'],
  ['fr;q=0.2, de;q=0.7', 'de'],
  ['ja, pt-BR;q=0.5', 'pt'],
  ['en;q=0, *', 'es'],
  ['*', 'en'],
  ['ja', 'en'],
  [';;,=q;\0', 'en'],
  ['__proto__', 'en'],
  [undefined, 'en'],
  [['es'], 'en'],
])('answers Accept-Language %j in %s', (header, language) =>
  expect(say(header, 'not_found')).toBe(NOT_FOUND[language]),
);

it('gives a huge header the fallback', () => expect(say('es,'.repeat(1e5), 'not_found')).toBe(NOT_FOUND.en));

describe('options', () => {
  const texts = {
    de: {
      required: 'Fehlt',
      'No %s in %s': '%s fehlt in %s',
      'No user {id}': '{id} fehlt',
      left: (count) => `Noch ${count}`,
    },
    it: { not_found: 'Non trovato', 'max %s': 'Al massimo %s' },
    'pt-pt': { not_found: 'Não encontrámos' },
  };
  it.each([
    ['ja', 'not_found', [], NOT_FOUND.de],
    ['es', 'not_found', [], NOT_FOUND.de],
    ['de', 'required', [], 'Fehlt'],
    ['en', 'required', [], 'This field is required.'],
    ['de', 'No %s in %s', ['%s {id}', 12345], '%s {id} fehlt in 12345'],
    ['en', 'No user {id}', [{ id: '{id}' }], '{id} fehlt'],
    ['de', 'left', [2], 'Noch 2'],
    ['it-CH', 'not_found', [], 'Non trovato'],
    ['it', 'max %s', [1.5], 'Al massimo 1,5'],
    ['it', 'required', [], 'Fehlt'],
    ['pt-PT', 'not_found', [], 'Não encontrámos'],
    ['pt', 'required', [], 'Este campo é obrigatório.'],
  ])('%s %j', (language, key, args, text) =>
    expect(say(language, key, args, { languages: ['de', 'en'], texts })).toBe(text),
  );

  it.each([
    [() => sentences({ language: ['en'] }), /"language".*"languages"/],
    [() => sentences({ languages: [] }), /at least one language/],
    [() => sentences({ languages: ['en_US'] }), /languages\[0\] must be a language tag/],
    [() => sentences({ languages: ['it'] }), /or have texts, but is 'it'/],
    [() => sentences({ texts: { es: { a: 1 } } }), /texts\.es\.a must be/],
    [() => sentences({ texts: { no_user: 'No existe' } }), /texts\.no_user must be an object/],
    [() => setUp({ translate: sentences }), /write sentences\(\)/],
    [() => setUp({ codes: 'yes' }), /codes must be true or false/],
  ])('refuses bad set-up %#', (action, message) => expect(action).toThrow(message));
});

it("translates another library's status phrase, and leaves its other texts alone", async () => {
  const { ErrorHandler } = setUp({ translate: sentences() });
  const messageOf = async (thrown) => (await replyTo(ErrorHandler, thrown, asking('es'))).body.message;
  expect(await messageOf(createError(404))).toBe(NOT_FOUND.es);
  for (const text of ['No 100%s {id}', 'min %s']) expect(await messageOf(createError(404, text))).toBe(text);
});

const invalid = () =>
  z.object({ pw: z.string().min(8), tags: z.array(z.string()).min(1) }).parse({ pw: '', tags: [] });
const GERMAN = [
  'Einige Angaben sind ungültig.',
  'Muss mindestens 8 Zeichen enthalten.',
  'Muss mindestens 1 Eintrag enthalten.',
];

describe.each(hosts)('on $name', (host) => {
  it.each(['application/json', 'application/problem+json', 'text/html'])(
    'speaks German in %s',
    async (accept) => {
      const { ErrorHandler } = setUp({
        presets: [zod()],
        translate: sentences(),
        codes: true,
        formats: ['json', 'problem', 'html'],
      });
      const { headers, text } = await (
        await serve(host, ErrorHandler, invalid)
      )({ headers: { accept, 'accept-language': 'de-AT' } });
      expect([headers['content-language'], headers.vary]).toEqual(['de', 'Accept-Language, Accept']);
      for (const sentence of GERMAN) expect(text).toContain(sentence);
      if (accept === 'text/html') expect(text).toMatch(/^[^_]*<html lang="de">[^_]*Ungültige Daten[^_]*$/);
    },
  );
});

it.each([undefined, (key) => key, (key, args) => key.replace('%s', args[0])])(
  'shows none of our keys on the page: %#',
  async (translate) => {
    const { ErrorHandler } = setUp({ presets: [zod()], formats: ['html'], translate });
    const pageOf = async (route) =>
      (await (await serve(hosts[1], ErrorHandler, route))()).text.replace(/<style>.*<\/style>/, '');
    expect(await pageOf(invalid)).toMatch(
      /lang="en"[^]*Some fields are invalid[^]*at least 8 characters[^]*at least 1 item\./,
    );
    for (const route of [
      invalid,
      throwing(new Error()),
      throwing(new ErrorHandler(418)),
      throwing(new ErrorHandler(400, ['max %s', 1])),
    ])
      expect(await pageOf(route)).not.toMatch(/_|%s/);
  },
);

it('works on Sails, sockets included', async () => {
  const app = await lift({ errorhandler: { translate: sentences(), codes: true } });
  onTestFinished(app.lower);
  for (const send of [app.http, app.socket, app.virtual]) {
    const { body, headers } = await send(
      'POST',
      '/user',
      { email: 'taken@example.com' },
      { 'Accept-Language': 'es' },
    );
    expect([headers['content-language'], body]).toEqual([
      'es',
      {
        code: 'bad_fields',
        message: 'Algunos campos no son válidos.',
        errors: [{ fields: ['email'], code: 'already_exists', message: 'Ya está en uso.' }],
      },
    ]);
  }
  expect((await app.socket('GET', '/nowhere')).body.message).toBe('Il n’y a rien à cette adresse.');
});

it('loads no language until an option needs one', () => {
  const loaded = (config) => {
    // In the bundle, each file is a function with that file's name.
    const script = `const session = new (require('inspector').Session)();
      session.connect();
      session.post('Profiler.enable');
      session.post('Profiler.startPreciseCoverage', { callCount: true });
      const E = require('error-negotiator')({ logging: false, ...${config} });
      require('error-negotiator/presets');
      E.negotiate({}, { status() { return this; }, json() {} })(new E(404));
      session.post('Profiler.takePreciseCoverage', (error, { result }) => {
        const ran = result.flatMap((file) => file.functions).filter(({ ranges }) => ranges[0].count > 0);
        console.log(ran.flatMap(({ functionName }) => /languages.(\\w\\w)\\.ts$/.exec(functionName)?.[1] ?? []).join());
      })`;
    return execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }).trim();
  };
  expect(['{}', '{ codes: true }', '{ formats: ["html"] }'].map(loaded)).toEqual(['', 'en', 'en']);
});

it.each([
  ['not_found', 'es'],
  [['min_len %s', 8], 'es'],
  ['only_english', 'en'],
  ['This order has shipped', undefined],
  ['no_text_anywhere', undefined],
])('says in which language %j was sent, if it knows', (message, language) => {
  const { ErrorHandler } = setUp({ translate: sentences({ texts: { en: { only_english: 'Hello' } } }) });
  const { headers } = ErrorHandler.toReply(new ErrorHandler(409, message), {
    url: '/',
    headers: { 'accept-language': 'es' },
  });
  expect([headers['content-language'], headers.vary]).toEqual([language, 'Accept-Language']);
});

import * as library from 'error-negotiator';
import { sentences } from 'error-negotiator/sentences';
import { describe, expect, it } from 'vitest';
import { en } from '../src/languages/en.ts';
import { check, QUICK_EXAMPLES, sectionsOf, serving, start, textOf } from './support/manual.mjs';

it.each(QUICK_EXAMPLES)('$page: $heading', (example) => check(example));

describe('a recipe, in the cases that it only tells of', () => {
  it.each([
    [200, 200, '{"rate":2}'],
    [404, 404, 'No such currency'],
    [401, 502, 'upstream_error'],
    [503, 502, 'upstream_error'],
  ])("answers a service's %i with a %i", async (sent, status, text) => {
    const { send } = await start('with fetch', { serviceUrl: await serving(sent, { rate: 2 }) });
    expect(await send({ path: '/rates/EUR' })).toMatchObject({ status, text: expect.stringContaining(text) });
  });
});

describe('the reference', () => {
  const { config, ...statics } = library.createErrorHandler();
  const words = (text) => text.replace(/^\s*\/?\*+\/?/gm, '').replace(/\s+/g, ' ');

  it.each([
    ...Object.keys(config).map((name) => [name, 'docs/reference.md', 'src/types/config.ts', 'Default']),
    ...[...Object.keys(statics), 'config'].map((name) => [
      name,
      'docs/reference.md',
      'src/types/error.ts',
      'Type',
    ]),
    ...['global', 'exits', 'views'].map((name) => [name, 'docs/sails.md', 'sails-hooks/types.ts', 'Default']),
  ])('has a heading for %s, and its type has the same words', (name, page, file, line) => {
    const [, type, said, example] = sectionsOf(page)
      .find(({ heading }) => heading === name)
      .text.split('\n\n');
    expect(type).toMatch(new RegExp(`^Type: .*${line === 'Default' ? 'Default: ' : ''}`, 's'));
    expect(example).toMatch(/^```js/);
    expect(words(textOf(file))).toContain(words(`${said} ${/Default: .*/s.exec(type)?.[0] ?? ''}`));
  });
});

it('lists every built-in key with its code and its sentence', () => {
  const rows = [...textOf('docs/keys.md').matchAll(/^\| (?!key |format |-)(.*) \|$/gm)].map(([, row]) =>
    row.split('|').map((cell) => cell.trim().replaceAll('`', '')),
  );
  const ErrorHandler = library.createErrorHandler({ codes: true, logging: false });
  const codeOf = (key) => ErrorHandler.toReply(new ErrorHandler(400, key)).body.code;
  const listed = (texts) => Object.entries(texts).map(([key, sentence]) => [key, codeOf(key), sentence]);
  expect(rows).toEqual([
    ...[en.messages, en.fields, en.bounds, en.dates].flatMap(listed),
    ...Object.entries(en.formats),
    ...Object.entries(en.statuses).map(([status, [, sentence]]) => {
      const { message } = new ErrorHandler(status);
      return [message, codeOf(message), status, sentence];
    }),
  ]);

  // Each key in the first column can be reworded.
  for (const [key] of rows.filter(({ length }) => length > 2))
    expect(sentences({ texts: { en: { [key]: 'Mine' } } })(key, [1], { headers: {} })).toBe('Mine');
});

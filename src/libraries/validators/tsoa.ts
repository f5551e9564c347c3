import { reworded } from '../../fields/authored';
import { collectErrors } from '../../fields/collect';
import { nameOf, problem } from '../../fields/entry';
import { addWork } from '../../fields/work';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { isList, isObject, read, type Members } from '../../values/read';
import { queryOf } from '../../values/submitted';
import type { Library } from '../library';
import { describeIssues } from './validator';

/** tsoa names no rule, so the rule is read from its sentence. */
const SENTENCES: [RegExp, Problem][] = [
  [/^'.*' is required$/s, 'required'],
  [/ is an excess property and therefore is not allowed$/, 'unknown_field'],
  [/^invalid (?:\w+ (?:number|value)|object|array)$/, 'invalid_type'],
  [/^(?:invalid ISO 8601 |Not match in ')/, 'invalid_format'],
  [/^min(?:Length|Items) (\d+)$/, 'min_len %s'],
  [/^max(?:Length|Items) (\d+)$/, 'max_len %s'],
  [/^min (\S+)$/, 'min %s'],
  [/^max (\S+)$/, 'max %s'],
  [
    /^(?:should be one of |Could not match |No matching model |m(?:in|ax)Date '|required unique |no member)/,
    'invalid_value',
  ],
];

export const tsoa: Library = {
  kind: 'middleware',
  claims: ({ name, status, fields }) =>
    name === 'ValidateError' && status === 400 && isObject(fields) && Object.values(fields).every(isObject),
  stated: ({ fields }, req) => ({
    message: 'bad_fields',
    errors: collectErrors(Object.keys(fields as object), (key, entries) => {
      entries.push(entryFor(key, read(fields, key) as Members, req));
    }),
  }),
  facts: ({ fields }) => ({
    issues: describeIssues(Object.keys(fields as object).slice(0, 10), (path) => ({ path })),
  }),
};

function entryFor(key: string, { message, value }: Members, req: unknown): FieldError {
  const [first = '', ...rest] = nameOf(key)
    .split('.')
    .map((segment) => segment.replace(/^\$(?=\d+$)/, ''));
  // tsoa starts a body's path with the name of the method's argument, which the client does not know. In a list, it
  // starts with the list's name.
  const path =
    rest.length === 0 ||
    (/^[^.]*\.\$/.test(key) && !isList(read(req, 'body'))) ||
    read(queryOf(req), first) !== undefined
      ? [first, ...rest]
      : rest;
  const text = String(message);
  addWork(text.length);
  const [sentence, kind] = SENTENCES.find(([each]) => each.test(text)) ?? [];
  const rule = problem(kind, Number(sentence?.exec(text)?.[1]), text.includes('Items ') && 'items');
  return reworded(path, rule, !kind && text, [value]);
}

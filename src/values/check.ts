// The checks that run at start-up, on the options of `createErrorHandler` and of every other entry point.

import { inspect } from 'node:util';
import { isList, isObject, isText, type Members } from './read';

/** Throws a `TypeError` that names `path` unless `value` will do. */
export type Check = (value: unknown, path: string) => void;

export function refuse(path: string, expected: string, value: unknown): never {
  const found = inspect(value, { depth: 0, breakLength: Infinity, maxStringLength: 60 }).slice(0, 120);
  throw new TypeError(`error-negotiator: ${path} must be ${expected}, but is ${found}`);
}

export function nearest(given: string, known: readonly string[]): string {
  const { closest } = require('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const lowered = known.map((name) => name.toLowerCase());
  return known[lowered.indexOf(closest(given.toLowerCase(), lowered))] ?? '';
}

export function is(expected: string, test: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!test(value)) refuse(path, expected, value);
  };
}

export const aFunction = is('a function', (value) => typeof value === 'function');
export const aBoolean = is('true or false', (value) => typeof value === 'boolean');
export const aText = is('a non-empty string', isText);
export const anObject = is('an object', (value) => isObject(value) && !(Symbol.iterator in value));

export function recordOf(check: Check): Check {
  return (value, path) => {
    anObject(value, path);
    for (const [key, member] of Object.entries(value as Members)) check(member, `${path}.${key}`);
  };
}

export function listOf(check: Check): Check {
  return (value, path) => {
    if (!isList(value)) refuse(path, 'an array', value);
    for (const [index, item] of value.entries()) check(item, `${path}[${index}]`);
  };
}

/** Checks for an object that has no keys but these. A key that is set to `undefined` counts as left out. */
export function shape(checks: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (value, path) => {
    anObject(value, path);
    const members = value as Members;
    for (const key of Object.keys(members)) {
      if (Object.hasOwn(checks, key)) continue;
      const hint = nearest(key, Object.keys(checks));
      throw new TypeError(`error-negotiator: unknown key "${key}" in ${path}. Did you mean "${hint}"?`);
    }
    for (const [key, check] of Object.entries(checks)) {
      if (members[key] !== undefined || required.includes(key)) check(members[key], `${path}.${key}`);
    }
  };
}

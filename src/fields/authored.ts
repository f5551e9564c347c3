// A message from the app's schema is kept, unless it turns out to quote what was submitted.
import { withRule } from '../error/origin';
import type { FieldError, Message } from '../types/error';
import { MAX_FIELD_ERRORS, MAX_FIELD_MESSAGE } from '../values/limits';
import { isList, isObject, isText, read } from '../values/read';
import { queryOf } from '../values/submitted';
import { wordsOf } from '../values/words';
import { fieldError, nameOf } from './entry';
import { addWork } from './work';

const MAX_VALUES = 200;
/** Looking at one value takes about as long as reading this many characters. */
const WORK_PER_VALUE = 5;
/** A value shorter than this counts as quoted only as a whole word. So the value `pass` is not found in `password`. */
const UNMISTAKABLE_LENGTH = 6;

/** Matches a word or a number, but not the decimals of one. So the value `0` is not found in `1.0`. */
const WORD_OR_NUMBER = /\b(?!(?<=\d\.)\d)\w+/g;

/** These are the words that a form's messages use anyway, and that people also type to try a form. */
export const FORM_WORDS = new Set(
  `a address an and another at be between can cannot character characters choose code confirm contain date digit digits
  do does email empty enter field for have in invalid is least length letter letters long longer match more most must
  name needs no not number numbers of one only or password passwords phone pick please required short shorter should
  than the this to too try up use username valid value with you your`.split(/\s+/),
);

/**
 * Makes the field error for a broken `rule`. Its message is `text`, unless that quotes one of `values` or their
 * members.
 */
export function reworded(path: unknown, rule: Message, text: unknown, values: unknown[]): FieldError {
  const entry = fieldError(path, rule);
  return isAuthored(text, values, [entry.fields[0], isList(rule) && rule[1]])
    ? withRule(rule, { fields: entry.fields, message: text })
    : entry;
}

/**
 * Makes the field errors for the unknown keys of one object. One message stands for them all, so it is checked once,
 * and it may list them all, so their number is limited.
 */
export function unknownKeys(path: readonly unknown[], keys: readonly unknown[], text: unknown): FieldError[] {
  const listed = keys.slice(0, MAX_FIELD_ERRORS);
  const isKept = isAuthored(text, [keys], [nameOf([...path, keys[0]])]);
  const parent = nameOf(path);
  return listed.map((key) => {
    const entry = fieldError(path.length > 0 ? [parent, key] : [key], 'unknown_field');
    return isKept ? withRule('unknown_field', { fields: entry.fields, message: text }) : entry;
  });
}

/** Whether `text` quotes none of the values. `known` has the field and its bound, which a message may well name. */
function isAuthored(text: unknown, values: unknown[], known: unknown[]): text is string {
  if (!isText(text) || text.length > MAX_FIELD_MESSAGE) return false;
  const mentions = searchIn(text);
  for (const value of values) {
    addWork(WORK_PER_VALUE);
    if (isObject(value) && !(value instanceof Date)) {
      if (values.length < MAX_VALUES) values.push(...membersOf(value));
    } else if (value !== undefined && value !== null) {
      const sought = (value as Date | string).toString();
      if (mentions(sought) && !isCoincidence(text, sought.trim(), known)) return false;
    }
  }
  return true;
}

/** Lists what the request has at `path`. This is for validators that do not report the value. */
export function submittedAt(req: unknown, path: readonly unknown[]): unknown[] {
  const parts = { body: read(req, 'body'), query: queryOf(req), params: read(req, 'params') };
  const roots = Object.values(parts);
  if (path[0] === 'body' || path[0] === 'query' || path[0] === 'params') roots.push(parts);
  addWork(path.length);
  return roots.map((root) => path.reduce((owner, key) => read(owner, key as PropertyKey), root));
}

/**
 * Whether a check threw this on purpose. Validators report whatever a check throws, but only a plain `Error` is a
 * message.
 */
export function isDeliberate(thrown: unknown): boolean {
  return !isObject(thrown) || (thrown.name === 'Error' && thrown.code === undefined);
}

/** Whether `text` shows a schema's pattern, as the translations of a library's own messages do. */
export function showsPattern(text: unknown, pattern: unknown): boolean {
  const source = pattern instanceof RegExp ? `/${pattern.source}/` : pattern;
  return isText(source) && String(text).includes(source);
}

// Thousands of issues can point at one huge object, and listing its members each time would be quadratic.
const hugeObjects = new WeakMap<object, unknown[]>();

function membersOf(value: object): unknown[] {
  if (ArrayBuffer.isView(value)) return [];
  const members = hugeObjects.get(value) ?? Object.values(value);
  if (members.length <= MAX_VALUES) return members;
  hugeObjects.set(value, members);
  return members.slice(0, MAX_VALUES);
}

/** Makes a function that tells whether `text` has a value in it. */
function searchIn(text: string): (value: string) => boolean {
  const lowered = text.toLowerCase();
  let words: Set<string> | undefined;
  return (value) => {
    const sought = value.length > lowered.length ? '' : value.trim().toLowerCase();
    if (sought === '') return false;
    addWork(lowered.length >> 3);
    if (sought.length >= UNMISTAKABLE_LENGTH || /\W/.test(sought))
      return lowered.includes(sought) || lowered.includes(JSON.stringify(sought).slice(1, -1));
    if (!lowered.includes(sought)) return false;
    if (!words) addWork(lowered.length);
    return (words ??= new Set(lowered.match(WORD_OR_NUMBER))).has(sought);
  };
}

/** Whether the message would have had the value's words anyway. They must not stand where a message puts a value. */
function isCoincidence(text: string, value: string, known: unknown[]): boolean {
  addWork(text.length + value.length);
  const own = wordsOf(known.filter((each) => each !== false && each !== undefined).join(' '));
  const words = wordsOf(value);
  if (words.length === 0 || !words.every((word) => FORM_WORDS.has(word) || own.includes(word))) return false;

  const isSetOff = [`"${value}"`, `'${value}'`, `\`${value}\``, `(${value})`, `: ${value}`].some((form) =>
    text.includes(form),
  );
  // A message may well start with the name of its field.
  return !isSetOff && (!text.startsWith(`${value} `) || /^\p{Lu}/u.test(value) || own.includes(value));
}

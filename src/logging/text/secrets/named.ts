// Finds each value that follows a secret's name, whoever's secret it is. That covers connection strings, the fragments
// of URLs and serialised headers.
import { once } from '../../../values/remember';
import { isSecretName, mayHaveSecretName } from './names';
import type { Hide } from './search';

/** Matches the `=` of `name=value`, or the `":"` of `"name":"value"`. It captures the backslashes of JSON inside JSON. */
const JOINT = /=(?<=[\w\]]=)(?![=>])|":(?<=[\w\]](\\{0,7})":) ?\1"/g;
/** Matches the name before a joint, such as `X-Api-Key` or `user[password]`. */
const NAME_AT_END = /(?<![\w.%[\]-])[\w.%[\]-]+$/;
const MAX_NAME = 64;
/** Matches the scheme before a token, whose space does not end the value. */
const SCHEME = /(?:Bearer|Basic)(?: |%20|\+)/iy;
/** Matches the end of a value that has no quotes. A separator ends it only if another name follows, or nothing. */
const END_OF_VALUE = /\s|[;&,](?=(?:[A-Z]\w{1,20}(?: \w{1,20}){1,3}|[\w.%[\]-]{1,64})=|\s|$)|\\?["'][,}\]]/g;
/** Matches the punctuation of the sentence around a value, as in `(token=abc).` */
const CLOSING = /\\?["'`)\]][)\].,:]{0,3}$/;
/** Matches what stands for no value, or for one that is already gone, such as `undefined` or the `$1` of a query. */
const NOT_A_VALUE = /^(?:undefined|null|true|false|\?|\$\d{1,4}|\[redacted\]?|\*+|\u2026|)[).,]{0,3}$/;
const CLOSER: Readonly<Record<string, string>> = { '"': '"', "'": "'", '{': '}' };

export function findNamedValues(text: string, hide: Hide): void {
  if (!(text.includes('=') || text.includes(':')) || !mayHaveSecretName(text)) return;
  const joints = new RegExp(JOINT);
  const verdicts = new Map<string, boolean>();
  for (let from = 0, joint; (joint = joints.exec(text)); from = joints.lastIndex) {
    const escape = joint[1];
    const nameEnd = joint.index - (escape?.length ?? 0);
    const name = NAME_AT_END.exec(text.slice(Math.max(from, nameEnd - MAX_NAME), nameEnd))?.[0] ?? '';
    if (!once(verdicts, name, () => isSecretName(name))) continue;

    const at = joints.lastIndex;
    const [start, end] =
      escape === undefined ? afterEquals(text, at) : [at, closingAt(text, at, '"', escape)];
    joints.lastIndex = end;
    const value = text.slice(start, end);
    const isCount = /^\d+[.,]?$/.test(value) && !isSecretName(name, 0);
    // A query's placeholder repeats the name, as in `u.pin=:pin`.
    const isPlaceholder =
      value.startsWith(':') && value.length > 1 && `.${name}`.endsWith(`.${value.slice(1)}`);
    if (!isCount && !isPlaceholder && !NOT_A_VALUE.test(value)) hide(start, end);
  }
}

/** Gives the start and the end of the value after an `=`. */
function afterEquals(text: string, at: number): [start: number, end: number] {
  const escape = text.startsWith('\\"', at) ? '\\' : '';
  const opening = at + escape.length;
  const closer = CLOSER[text[opening] ?? ''];
  if (closer) return [opening + 1, closingAt(text, opening + 1, closer, escape)];

  SCHEME.lastIndex = at;
  END_OF_VALUE.lastIndex = SCHEME.test(text) ? SCHEME.lastIndex : at;
  const end = END_OF_VALUE.exec(text)?.index ?? text.length;
  return [at, end - (CLOSING.exec(text.slice(Math.max(at + 1, end - 5), end))?.[0].length ?? 0)];
}

/**
 * Finds where a quoted value ends, or else the end of the text. `escape` is what stands before its opening quote. A
 * quote that is escaped further or doubled is a part of the value.
 */
function closingAt(text: string, start: number, closer: string, escape: string): number {
  for (let at = text.indexOf(closer, start); at !== -1; at = text.indexOf(closer, at + 1)) {
    let backslashes = 0;
    while (at - backslashes > start && text[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % (2 * escape.length + 2) !== escape.length) continue;
    if (text[at + 1] !== closer) return at - escape.length;
    at++;
  }
  return text.length;
}

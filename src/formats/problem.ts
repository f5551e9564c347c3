// The format `problem`, as RFC 9457 defines it.
import { statusOf } from '../error/brand';
import { originOf, type ProblemType } from '../error/origin';
import { statusPhrase } from '../error/status';
import type { Format } from '../types/format';
import { isPlainObject, isText, type Members } from '../values/read';

const STANDARD = new Set(['type', 'title', 'status', 'detail', 'instance']);

/** Matches what a URI cannot have, such as a space, or a `%` that starts no escape. */
const NOT_IN_URI = /[^\w.~:/?#@!$&'()*+,;=%-]|%(?![\da-f]{2})/i;

export const problem: Format = {
  type: 'application/problem+json',

  render(body, error) {
    const status = statusOf(error);
    const { type, title } = problemTypeOf(status, originOf(error)?.problem);
    const members: Members = isPlainObject(body) ? body : {};
    const details: Members = { type, title, status };
    if (typeof members.message === 'string') details.detail = members.message;
    if (isUriReference(members.instance)) details.instance = members.instance;

    for (const key of Object.keys(members)) {
      const value = members[key];
      const isDetail = key === 'message' && typeof value === 'string';
      // Functions are left out, because a `toJSON` would replace the whole document.
      if (!isDetail && !STANDARD.has(key) && key !== '__proto__' && typeof value !== 'function')
        details[key] = value;
    }
    return details;
  },
};

export function problemTypeOf(status: number, declared: ProblemType | undefined): ProblemType {
  return declared ?? { type: 'about:blank', title: statusPhrase(status) };
}

export function isUriReference(value: unknown): boolean {
  return isText(value) && !NOT_IN_URI.test(value);
}

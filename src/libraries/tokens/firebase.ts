import { isObject } from '../../values/read';
import type { Finding } from '../failures';
import type { Library } from '../library';
import { EXPIRED, INVALID } from './jwt';

const FINDINGS = new Map<unknown, Finding>([
  ['auth/id-token-expired', EXPIRED],
  ['auth/session-cookie-expired', EXPIRED],
  ['auth/id-token-revoked', INVALID],
  ['auth/session-cookie-revoked', INVALID],
]);

/**
 * Matches what Firebase says of a bad token. It gives the same code to the app's bad arguments, and to keys that could
 * not be fetched.
 */
const BAD_TOKEN =
  /^(?:Decoding )?Firebase (?:ID token|session cookie) (?:has|failed)|^verify\w+\(\) expects /;

export const firebase: Library = {
  kind: 'validator',
  preset: 'jwt',
  claims: ({ code, message, errorInfo, hasCode }) =>
    // Version 13 has the first of these, and version 14 the second.
    (isObject(errorInfo) || typeof hasCode === 'function') &&
    (FINDINGS.has(code) || (code === 'auth/argument-error' && BAD_TOKEN.test(String(message)))),
  finding: ({ code }) => FINDINGS.get(code) ?? INVALID,
};

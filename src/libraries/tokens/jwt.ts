import { isError, isObject, read, type Members } from '../../values/read';
import type { Finding } from '../failures';
import type { Library } from '../library';

/** jsonwebtoken reports a missing key or a bad option in the same class, and those are the server's fault. */
const BAD_TOKEN =
  /^(?:invalid (?:token|signature|algorithm|\w+ value)|jwt (?:malformed|must be|signature is required|\w+ invalid)|iat required)/;

const JOSE_BAD_TOKEN = new Set<unknown>([
  'ERR_JWT_CLAIM_VALIDATION_FAILED',
  'ERR_JWT_INVALID',
  'ERR_JWS_INVALID',
  'ERR_JWS_SIGNATURE_VERIFICATION_FAILED',
  'ERR_JWE_INVALID',
  'ERR_JWE_DECRYPTION_FAILED',
  'ERR_JOSE_ALG_NOT_ALLOWED',
  'ERR_JWKS_NO_MATCHING_KEY',
]);

const WRONG_LENGTH = /^"ES\d+K?" signatures must be /;

/** A method's name stays in the stack, even when minified. */
const SIGNING = /^ +at (?:async )?[\w$]+\.(?:sign|encrypt) /m;

export const EXPIRED: Finding = { failure: 'tokenExpired' };
export const INVALID: Finding = { failure: 'tokenInvalid' };

export const jsonwebtoken: Library = {
  kind: 'validator',
  preset: 'jwt',
  wording: WRONG_LENGTH,
  claims: (error) => jsonwebtokenFinding(error) !== undefined,
  finding: jsonwebtokenFinding,
};

function jsonwebtokenFinding(err: Members): Finding | undefined {
  const { name } = err;
  if (name === 'TokenExpiredError' && 'expiredAt' in err) return EXPIRED;
  const isInvalid =
    (name === 'JsonWebTokenError' && BAD_TOKEN.test(String(err.message))) ||
    (name === 'NotBeforeError' && 'date' in err) ||
    // It lets through the errors of a payload that is no JSON, and of a signature of the wrong length.
    (name === 'SyntaxError' && /^ +at .*[\\/]jws[\\/]lib[\\/]/m.test(String(err.stack))) ||
    (name === 'TypeError' && WRONG_LENGTH.test(String(err.message)));
  return isInvalid ? INVALID : undefined;
}

export const expressJwt: Library = {
  kind: 'middleware',
  preset: 'jwt',
  claims: ({ name, inner }) => name === 'UnauthorizedError' && isObject(inner),
  // It gives every failure a 401, even a missing key.
  finding({ code, inner }) {
    if (/^(?:credentials_|revoked_token$)/.test(String(code)) || read(inner, 'name') === 'SyntaxError')
      return INVALID;
    return code === 'invalid_token' ? (jsonwebtokenFinding(inner as Members) ?? 'fault') : undefined;
  },
};

export const koaJwt: Library = {
  kind: 'middleware',
  preset: 'jwt',
  claims: ({ status, expose, originalError }) => status === 401 && expose === true && isError(originalError),
  wraps: ({ originalError }) => originalError,
  finding({ originalError }) {
    const inner = originalError as Members;
    if (inner.name === 'SyntaxError' || inner.message === 'Token revoked') return INVALID;
    const hasNoKey = inner.name === 'JsonWebTokenError' || inner.message === 'Secret not provided';
    return jsonwebtokenFinding(inner) ?? (hasNoKey ? 'fault' : undefined);
  },
};

export const jose: Library = {
  kind: 'validator',
  preset: 'jwt',
  claims: ({ code }) =>
    JOSE_BAD_TOKEN.has(code) || code === 'ERR_JWT_EXPIRED' || code === 'ERR_JOSE_NOT_SUPPORTED',
  finding({ code, message, stack }) {
    if (code === 'ERR_JWT_EXPIRED') return EXPIRED;
    // It has the same codes for a token that it is given, and one that the app asks it to make.
    if (SIGNING.test(String(stack))) return undefined;
    // An algorithm or extension that the token names, rather than a key that the app imports.
    const isTokens =
      code !== 'ERR_JOSE_NOT_SUPPORTED' ||
      /^(?:alg \S+ is not|Extension Header)|JSON Web Key Set/.test(String(message)) ||
      /^ +at .*[\\/]jose[\\/].*(?:verify|decrypt)/m.test(String(stack));
    return isTokens ? INVALID : undefined;
  },
};

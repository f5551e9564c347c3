import { isError, isText, read, type Members } from '../../values/read';
import type { Finding } from '../failures';
import type { Library } from '../library';

/**
 * Matches what jsonwebtoken says of a bad token. It uses the same class for a missing key or a bad option, which are
 * the server's fault.
 */
const BAD_TOKEN =
  /^(?:invalid (?:token|signature|algorithm|\w+ value)|jwt (?:malformed|must be|signature is required|\w+ invalid)|iat required|error in secret or public key callback: Unable to find a signing key)/;

/**
 * Matches what express-jwt says when there is no key for this token. It does not start without a key. So either the
 * app's function has chosen to give none, as that of jwks-rsa does for an unknown `kid`, or the token names an
 * algorithm that does not go with its key.
 */
const NO_KEY_FOR_TOKEN = /^(?:secret or public key must be provided$|"alg" parameter )/;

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

/**
 * Matches a frame in which jose makes a token. Its errors do not say so, but a method's name stays in the stack, even
 * when minified.
 */
const SIGNING_FRAME = /^ +at (?:async )?[\w$]+\.(?:sign|encrypt) /m;

export const EXPIRED: Finding = { failure: 'tokenExpired' };
export const INVALID: Finding = { failure: 'tokenInvalid' };

/** By section 3 of RFC 6750, the challenge to a request with no token names no error, but must have a parameter. */
const ABSENT: Finding = { ...INVALID, headers: { 'WWW-Authenticate': 'Bearer realm="api"' } };

/** Matches a frame of jws. It lets the error of `JSON.parse` through unchanged, so there is no sturdier sign. */
const JWS_FRAME = /^ +at .*[\\/]jws[\\/]lib[\\/]/m;
/** Matches what jose says of an algorithm or an extension that a token names. */
const UNSUPPORTED_IN_TOKEN = /^(?:alg \S+ is not|Extension Header)|JSON Web Key Set/;
/** Matches a frame in which jose checks a token. It has one class for tokens and for keys, so there is no sturdier sign. */
const JOSE_CHECKING_FRAME = /^ +at .*[\\/]jose[\\/].*(?:verify|decrypt)/m;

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
  if (name === 'JsonWebTokenError' && err.message === 'jwt must be provided') return ABSENT;
  const isInvalid =
    // jwks-rsa throws this for a `kid` that is not in the key set.
    name === 'SigningKeyNotFoundError' ||
    (name === 'JsonWebTokenError' && BAD_TOKEN.test(String(err.message))) ||
    (name === 'NotBeforeError' && 'date' in err) ||
    // jsonwebtoken lets two errors through unchanged: that of a payload that is no JSON, and that of a signature of the
    // wrong length.
    (name === 'SyntaxError' && JWS_FRAME.test(String(err.stack))) ||
    (name === 'TypeError' && WRONG_LENGTH.test(String(err.message)));
  return isInvalid ? INVALID : undefined;
}

export const expressJwt: Library = {
  kind: 'middleware',
  preset: 'jwt',
  claims: ({ name, code, message, inner }) =>
    name === 'UnauthorizedError' && isText(code) && read(inner, 'message') === message,
  // express-jwt gives every failure a 401, even a key that cannot be used.
  finding({ code, inner, message }) {
    if (code === 'credentials_required' || code === 'credentials_bad_scheme') return ABSENT;
    if (
      code === 'credentials_bad_format' ||
      code === 'revoked_token' ||
      read(inner, 'name') === 'SyntaxError'
    )
      return INVALID;
    if (code !== 'invalid_token') return undefined;
    return (
      jsonwebtokenFinding(inner as Members) ?? (NO_KEY_FOR_TOKEN.test(String(message)) ? INVALID : 'fault')
    );
  },
};

export const koaJwt: Library = {
  kind: 'middleware',
  preset: 'jwt',
  claims: ({ status, expose, message, originalError }) =>
    status === 401 &&
    expose === true &&
    isError(originalError) &&
    // With its option `debug`, koa-jwt repeats the original error's message instead.
    (message === 'Authentication Error' || message === read(originalError, 'message')),
  finding({ originalError }) {
    const inner = originalError as Members;
    if (inner.name === 'SyntaxError' || inner.message === 'Token revoked') return INVALID;
    const hasNoKey = inner.name === 'JsonWebTokenError' || inner.message === 'Secret not provided';
    return jsonwebtokenFinding(inner) ?? (hasNoKey ? 'fault' : undefined);
  },
};

/** Matches what koa-jwt says when the request has no token. The second text is for its option `debug`. */
const KOA_NO_TOKEN = /^(?:Authentication Error$|Token not found$|Bad Authorization header format\. )/;
/** That error is like any that an app throws with `ctx.throw`, so only the caller in its stack shows whose it is. */
const THROWN_BY_KOA_JWT = /[\\/]context\.js:.*\n.*[\\/]koa-jwt[\\/]/;

export const koaJwtWithoutToken: Library = {
  kind: 'middleware',
  preset: 'jwt',
  wording: KOA_NO_TOKEN,
  claims: ({ status, message, stack }) =>
    status === 401 && KOA_NO_TOKEN.test(String(message)) && THROWN_BY_KOA_JWT.test(String(stack)),
  finding: () => ({ ...ABSENT, keepsMessage: true }),
};

export const jose: Library = {
  kind: 'validator',
  preset: 'jwt',
  claims: ({ code, constructor }) =>
    (JOSE_BAD_TOKEN.has(code) || code === 'ERR_JWT_EXPIRED' || code === 'ERR_JOSE_NOT_SUPPORTED') &&
    // The classes of jose have their code too, unlike an error of the app's that only passes the code on.
    read(constructor, 'code') === code,
  finding({ code, message, stack }) {
    if (code === 'ERR_JWT_EXPIRED') return EXPIRED;
    if (message === 'Compact JWS must be a string or Uint8Array') return ABSENT;
    // jose has the same codes for a token that it is given, and for one that the app asks it to make.
    if (SIGNING_FRAME.test(String(stack))) return undefined;
    // The client is to blame for an algorithm or an extension that the token names, but not for a key that the app
    // imports.
    const isTokens =
      code !== 'ERR_JOSE_NOT_SUPPORTED' ||
      UNSUPPORTED_IN_TOKEN.test(String(message)) ||
      JOSE_CHECKING_FRAME.test(String(stack));
    return isTokens ? INVALID : undefined;
  },
};

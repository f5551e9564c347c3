import { isObject, type Members } from '../values/read';
import { definePreset } from './shared/define';
import type { Finding } from './shared/vocabulary';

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

/** jsonwebtoken, express-jwt and jose. */
export const jwt = definePreset({
  name: 'jwt',
  usual: ['tokenExpired', 'tokenInvalid'],
  wording: WRONG_LENGTH,
  recognise(err) {
    if (err.name !== 'UnauthorizedError' || !isObject(err.inner)) return findingOf(err);

    // express-jwt gives every failure a 401, even a missing key.
    const isAboutToken =
      /^(?:credentials_|revoked_token$)/.test(String(err.code)) || err.inner.name === 'SyntaxError';
    if (isAboutToken) return { failure: 'tokenInvalid' };
    return err.code === 'invalid_token' ? (findingOf(err.inner) ?? 'fault') : undefined;
  },
});

function findingOf(err: Members): Finding<'tokenExpired' | 'tokenInvalid'> | undefined {
  const isExpired =
    (err.name === 'TokenExpiredError' && 'expiredAt' in err) || err.code === 'ERR_JWT_EXPIRED';
  if (isExpired) return { failure: 'tokenExpired' };
  return isInvalid(err) ? { failure: 'tokenInvalid' } : undefined;
}

function isInvalid(err: Members): boolean {
  const { name, code } = err;
  if (name === 'JsonWebTokenError') return BAD_TOKEN.test(String(err.message));
  if (name === 'NotBeforeError') return 'date' in err;
  // jsonwebtoken lets the error of a payload that is no JSON through.
  if (name === 'SyntaxError') return /^ +at .*[\\/]jws[\\/]lib[\\/]/m.test(String(err.stack));
  // So does it that of a signature of the wrong length.
  if (name === 'TypeError') return WRONG_LENGTH.test(String(err.message));

  // jose has the same codes for a token that it is given, and one that the app asks it to make.
  const isJoses = JOSE_BAD_TOKEN.has(code) || code === 'ERR_JOSE_NOT_SUPPORTED';
  if (!isJoses || SIGNING.test(String(err.stack))) return false;
  // An algorithm or extension that the token names, rather than a key that the app imports.
  return (
    code !== 'ERR_JOSE_NOT_SUPPORTED' ||
    /^(?:alg \S+ is not|Extension Header)|JSON Web Key Set/.test(String(err.message)) ||
    /^ +at .*[\\/]jose[\\/].*(?:verify|decrypt)/m.test(String(err.stack))
  );
}

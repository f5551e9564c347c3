import type { Members } from '../values/read';
import { definePreset } from './shared/define';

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

/** jsonwebtoken and jose. */
export const jwt = definePreset({
  name: 'jwt',
  usual: ['tokenExpired', 'tokenInvalid'],
  recognise(err) {
    const isExpired =
      (err.name === 'TokenExpiredError' && 'expiredAt' in err) || err.code === 'ERR_JWT_EXPIRED';
    if (isExpired) return { failure: 'tokenExpired' };
    return isInvalid(err) ? { failure: 'tokenInvalid' } : undefined;
  },
});

function isInvalid(err: Members): boolean {
  const { name, code } = err;
  if (name === 'JsonWebTokenError') return BAD_TOKEN.test(String(err.message));
  if (name === 'NotBeforeError') return 'date' in err;
  // jsonwebtoken lets the error of a payload that is no JSON through.
  if (name === 'SyntaxError') return /^\s+at .*[\\/]jws[\\/]lib[\\/]/m.test(String(err.stack));
  // An algorithm or extension that the token names. In signing, the app names them.
  if (code === 'ERR_JOSE_NOT_SUPPORTED')
    return /^\s+at .*[\\/]jose[\\/].*(?:verify|decrypt)/m.test(String(err.stack));
  return JOSE_BAD_TOKEN.has(code);
}

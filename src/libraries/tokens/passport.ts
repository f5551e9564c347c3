import { statusPhrase } from '../../error/status';
import { isError, isPlainObject, read } from '../../values/read';
import { client, failedCall } from '../clients/client';
import { statusIn } from '../clients/response';
import type { Library } from '../library';

/** passport with `failWithError`, passport-oauth2, and what brings a challenge, as express-oauth2-jwt-bearer does. */
export const challenges: Library = {
  kind: 'middleware',
  claims: (error) =>
    (error.name === 'AuthenticationError' &&
      Object.keys(error).join() === 'name,message,status' &&
      error.message === statusPhrase(Number(error.status))) ||
    (error.name === 'AuthorizationError' && 'uri' in error) ||
    (isPlainObject(error.headers) && 'WWW-Authenticate' in error.headers && !('response' in error)),
};

/** passport-oauth2, when the provider fails. */
export const oauthClient = client({
  claims: ({ oauthError }) =>
    isError(oauthError) || (statusIn(oauthError) !== undefined && 'data' in (oauthError as object)),
  finding: ({ oauthError }) => failedCall(read(oauthError, 'code')),
  wrapped: ({ oauthError }) => (isError(oauthError) ? oauthError : undefined),
  sentStatus: ({ oauthError }) => statusIn(oauthError),
  isDown: ({ oauthError }) => isError(oauthError),
  facts: ({ oauthError }) => ({ upstream: { status: statusIn(oauthError) } }),
});

import { statusPhrase } from '../../error/status';
import { isError, isPlainObject, read } from '../../values/read';
import { client, failedCall } from '../clients/client';
import { statusIn } from '../clients/response';
import type { Library } from '../library';

/**
 * The errors of passport with `failWithError`, those of passport-oauth2, and any error that brings a challenge, as
 * those of express-oauth2-jwt-bearer do. An app may well have an `AuthenticationError` with the same members as
 * passport's. Passport adds no brand, so there is no sturdier sign than the order of the members.
 */
export const challenges: Library = {
  kind: 'middleware',
  claims: (error) =>
    (error.name === 'AuthenticationError' &&
      Object.keys(error).join() === 'name,message,status' &&
      error.message === statusPhrase(Number(error.status))) ||
    (error.name === 'AuthorizationError' && 'uri' in error) ||
    (isPlainObject(error.headers) && 'WWW-Authenticate' in error.headers && !('response' in error)),
};

/** The error that passport-oauth2 throws when the provider fails. */
export const oauthClient = client({
  claims: ({ oauthError }) =>
    isError(oauthError) || (statusIn(oauthError) !== undefined && 'data' in (oauthError as object)),
  finding: ({ oauthError }) => failedCall(read(oauthError, 'code')),
  wrapped: ({ oauthError }) => (isError(oauthError) ? oauthError : undefined),
  sentStatus: ({ oauthError }) => statusIn(oauthError),
  isDown: ({ oauthError }) => isError(oauthError),
  facts: ({ oauthError }) => ({ upstream: { status: statusIn(oauthError) } }),
});

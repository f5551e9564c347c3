import { attempt, isObject, readText } from '../../values/read';
import { extendsClass } from '../classes';
import type { Library } from '../library';

/** Claims the errors of oauth2-server and @node-oauth/oauth2-server. They refuse a request only after asking the app's model. */
export const oauth2Server: Library = {
  kind: 'middleware',
  claims: (error) =>
    typeof error.code === 'number' && error.code === error.statusCode && extendsClass(error, 'OAuthError'),
};

/**
 * Gives the code of an OAuth provider's refusal, such as `invalid_client`. express-openid-connect has the same message for
 * all of those, so the log would not say why without it.
 */
export function oauthCodeOf(thrown: unknown): string | undefined {
  const isOauths = isObject(thrown) && attempt(() => 'error_description' in thrown);
  return isOauths ? /^[a-z_]{1,50}$/.exec(readText(thrown, 'error') ?? '')?.[0] : undefined;
}

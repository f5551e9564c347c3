// The names that secrets are sent under.
import { wordsOf } from '../../values/words';

/** Most names have none of these, and need no closer look. */
const HINT = /pass|pw|secret|token|key|credential|authorization|cookie|pin|otp|card|cv[cv]|jwt/i;

// These patterns are matched against the words of a name, in lower case and joined by spaces.

/** This matches inside a word too, because Node runs the words of a header such as `X-TokenId` together. */
const SECRET_PART =
  /passw(?!ordless)|pass(?:phrase|code)|secret(?!ar)|token(?!i[sz]e)|(?:api|access|private) ?key|credential|authorization|cookie/;
/** These match only as whole words, so that `shipping` is no PIN. */
const SHORT_SECRET = /\b(?:pass|pwd?|pin|t?otp|(?:credit)?card(?:number)?|cv[cv]\d?|jwt)\d*\b(?! id$)/;
const SESSION = /sess(?:ion)?(?:id)?\b|\b(?:sid|\w?auth|[cx]srf|remember)\b/;

/** A name that ends like `token_type` or `auth_provider` only describes a secret. */
const DESCRIBES = / (?:type|name|count|length|limit|ur[il]|provider|method|brand|expiry|expires)$/;

/** Matches the name of a number of tokens, such as `max_tokens`. */
const COUNTS_TOKENS = /\b(?:max|min|num|total|prompt|completion|input|output) ?(?:\w+ )?tokens$/;

/** `value` is what stands under the name. It tells `tokens: 8192` from a list of tokens. */
export function isSecretName(name: string, value?: unknown): boolean {
  if (!HINT.test(name)) return false;
  const words = spaced(name);
  const isCount = COUNTS_TOKENS.test(words) || (typeof value === 'number' && /\btokens\b/.test(words));
  return (SECRET_PART.test(words) || SHORT_SECRET.test(words)) && !DESCRIBES.test(words) && !isCount;
}

export function isSecretCookie(name: string): boolean {
  if (isSecretName(name)) return true;
  const words = /sess|sid|auth|srf|remember/i.test(name) ? spaced(name) : '';
  return SESSION.test(words) && !DESCRIBES.test(words);
}

function spaced(name: string): string {
  // An acronym ends where a word begins, as in `OTPCode`.
  return wordsOf(name.replace(/(?<=[A-Z]{2})(?=[A-Z][a-z]{2})/g, ' ')).join(' ');
}

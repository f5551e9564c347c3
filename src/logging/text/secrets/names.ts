// Tells whether a name is one that secrets are sent under.
import { remembering } from '../../../values/remember';
import { wordsOf } from '../../../values/words';

/** Matches a part that every secret's name has. Most names have none, and need no closer look. */
const MAY_BE_SECRET = /pass|pw|secret|token|key|credential|authorization|cookie|pin|otp|card|cv[cv]|jwt/i;

/** A longer name is not split into words. It counts as a secret's if it has any such part. */
const MAX_NAME = 200;

// These patterns are matched against the words of a name, in lower case and joined by spaces.

/**
 * Matches a part such as `token`, even inside a word, because Node runs the words of a header such as `X-TokenId`
 * together.
 */
const SECRET_PART =
  /passw(?!ordless)|pass(?:phrase|code)|secret(?!ar)|token(?!i[sz]e)|(?:api|access|private) ?key|credential|authorization|cookie/;
/** Matches a short name such as `pin` only as a whole word, so that `shipping` is no PIN. */
const SHORT_SECRET = /\b(?:pass|pwd?|pin|t?otp|(?:credit)?card(?:number)?|cv[cv]\d?|jwt)\d*\b(?! id$)/;
const SESSION_NAME = /sess(?:ion)?(?:id)?\b|\b(?:sid|\w?auth|[cx]srf|remember)\b/;

/** Matches a name that only describes a secret, such as `token_type` or `auth_provider`. */
const DESCRIBES_SECRET = / (?:type|name|count|length|limit|ur[il]|provider|method|brand|expiry|expires)$/;

/** Matches the name of a number of tokens, such as `max_tokens`. */
const COUNTS_TOKENS = /\b(?:max|min|num|total|prompt|completion|input|output) ?(?:\w+ )?tokens$/;
/** Matches where an acronym ends and a word begins, as in `OTPCode`. */
const END_OF_ACRONYM = /(?<=[A-Z]{2})(?=[A-Z][a-z]{2})/g;

/**
 * Whether a secret is sent under this name. `value` is what stands under it, and tells `tokens: 8192` from a list of
 * tokens.
 */
export function isSecretName(name: string, value?: unknown): boolean {
  if (!MAY_BE_SECRET.test(name)) return false;
  if (name.length > MAX_NAME) return true;
  const words = spaced(name);
  const isCount = COUNTS_TOKENS.test(words) || (typeof value === 'number' && /\btokens\b/.test(words));
  return (SECRET_PART.test(words) || SHORT_SECRET.test(words)) && !DESCRIBES_SECRET.test(words) && !isCount;
}

export function mayHaveSecretName(text: string): boolean {
  return MAY_BE_SECRET.test(text);
}

export const isSecretHeader = remembering((name) => isSecretName(name));

export const isSecretCookie = remembering((name) => {
  if (isSecretName(name)) return true;
  const words = /sess|sid|auth|srf|remember/i.test(name) ? spaced(name) : '';
  return SESSION_NAME.test(words) && !DESCRIBES_SECRET.test(words);
});

function spaced(name: string): string {
  // Most names have no capital, and are spared the slower patterns.
  if (!/[^a-z\d_.-]/.test(name)) return name.replace(/[_.-]+/g, ' ').trim();
  return wordsOf(name.replace(END_OF_ACRONYM, ' ')).join(' ');
}

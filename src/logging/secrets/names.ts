// The names that secrets are sent under.
import { wordsOf } from '../../values/words';

/** Most names have none of these, and need no closer look. */
const HINT = /pass|pw|secret|token|key|credential|authorization|cookie|pin|otp|card|cv[cv]|jwt/i;

// Each is matched against the words of a name, joined by spaces. Some names run their words together, as `csrftoken` does.
const SECRET =
  /(?:passw(?:or)?d|passphrase|passcode|secret|token|(?:api|access|private|secret) ?key|credentials?|authorization|cookie)\d*\b|\bpassword(?!less|s\b)/;
const SHORT_SECRET = /\b(?:pass|pwd?|pin|t?otp|(?:credit)?card(?:number)?|cv[cv]\d?|jwt)\d*\b(?! id$)/;
const SESSION = /sess(?:ion)?(?:id)?\b|\b(?:sid|\w?auth|[cx]srf|remember)\b/;

/** A name that ends like `token_type` or `auth_provider` only describes a secret. */
const DESCRIBES = / (?:type|name|count|length|limit|ur[il]|provider|method|brand|expiry|expires)$/;

/** `tokens` names secrets when it holds a list of them, and not in `max_tokens: 8192`. */
export function isSecretName(name: string, holdsSeveral = false): boolean {
  if (!HINT.test(name)) return false;
  const words = spaced(holdsSeveral ? name.replace(/(?<=word|secret|token|key|cookie)s$/i, '') : name);
  return (SECRET.test(words) || SHORT_SECRET.test(words)) && !DESCRIBES.test(words);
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

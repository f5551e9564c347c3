// Says where a secret counts in each kind of text.
import type { Form, Secret } from '../../../values/secret';
import { isEveryday, looksGenerated } from './looks';

/** A secret is sought by this many characters at either end. */
export const KEY_LENGTH = 4;

export type Reach = (form: Form) => 'anywhere' | 'after its name' | 'nowhere';

export const isGenerated = (secret: Secret) => (secret.isGenerated ??= looksGenerated(secret.value));

/** A very short secret, or an everyday word such as `admin`, is in many a message by chance. */
export const IN_MESSAGE: Reach = ({ secret }) => {
  secret.isCommon ??= secret.value.trim().length < KEY_LENGTH || isEveryday(secret.value.trim());
  return secret.isCommon ? 'after its name' : 'anywhere';
};

/** In a path or in a member's name, a match with a secret such as `checkout` is a coincidence. One with a token is not. */
export const IN_PATH: Reach = (form) => (isGenerated(form.secret) ? IN_MESSAGE(form) : 'nowhere');

// Says where a secret counts in each kind of text.
import type { Form } from '../../../values/secret';

export type Reach = (form: Form) => 'anywhere' | 'after its name' | 'nowhere';

export const IN_MESSAGE: Reach = ({ secret }) => (secret.onlyAfterName ? 'after its name' : 'anywhere');

/** In a path or in a member's name, a match with a secret such as `checkout` is a coincidence. One with a token is not. */
export const IN_PATH: Reach = (form) => (form.secret.isGenerated ? IN_MESSAGE(form) : 'nowhere');

import { isText } from './read';

/** Matches a key such as `not_found`, `userNotFound`, `user.gone` or `NO_USER`, but not a word such as `Forbidden`. */
const KEY = /^(?:[a-z][A-Za-z\d]*|[A-Za-z][A-Za-z\d]*(?:[_.-][A-Za-z\d]+)+)(?=(?: %s)*$)/;
const MAX_KEY_LENGTH = 100;

/** Gives the code that a message can serve as, if any. That of `min_len %s` is `min_len`. */
export function keyOf(message: unknown): string | undefined {
  return isText(message) && message.length <= MAX_KEY_LENGTH ? KEY.exec(message)?.[0] : undefined;
}

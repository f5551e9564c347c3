import type { Wording } from './error';

/** The sentences of one language. Not public. */
export interface Wordbook {
  readonly tag: string;
  /** Nothing for a key that it does not know. */
  say(wording: Wording): string | undefined;
  /** A heading or a label of the HTML page, given in English. */
  label(english: string): string;
}

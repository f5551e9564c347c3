import type { Wording } from './error';

/** The sentences of one language. Not public. */
export interface Wordbook {
  readonly tag: string;
  /** Nothing for a key that it does not know. */
  say(wording: Wording): string | undefined;
  /** The language in which it says this key, which may be that of its fallback. Nothing if it has no text for it. */
  tagOf(key: string): string | undefined;
  /** A heading or a label of the HTML page, given in English. */
  label(english: string): string;
}

import type { Wording } from './error';

/** The sentences of one language. This type is not public. */
export interface Wordbook {
  readonly tag: string;
  /** Gives the sentence for a key, or nothing if there is none. */
  say(wording: Wording): string | undefined;
  /**
   * Gives the language in which `say` answers this key, which may be the fallback's. It gives nothing if there is no
   * text for the key.
   */
  tagOf(key: string): string | undefined;
  /** Translates a heading or a label of the HTML page from English. */
  label(english: string): string;
}

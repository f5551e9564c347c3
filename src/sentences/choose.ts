import Negotiator from 'negotiator';
import type { Wordbook } from '../types/wordbook';
import { attempt, isText, read } from '../values/read';
import { remembering } from '../values/remember';

/** A longer header is ignored. This is far more than any browser sends. */
const MAX_HEADER_LENGTH = 1000;

export function baseOf(tag: string): string {
  return tag.replace(/-.*/s, '').toLowerCase();
}

/** Makes the function that chooses a request's wordbook. The first wordbook is the fallback. */
export function languageChooser(wordbooks: readonly Wordbook[]): (req: unknown) => Wordbook {
  const fallback = wordbooks[0]!;
  const choose = remembering((header) => attempt(() => bestFor(header, wordbooks)) ?? fallback);
  return (req) => {
    const header = acceptLanguageOf(req);
    return isText(header) && header.length <= MAX_HEADER_LENGTH ? choose(header) : fallback;
  };
}

/**
 * Tries the languages in the reader's order. Negotiator's own best match would give English for
 * `es-MX, en;q=0.9, es;q=0.8`.
 */
function bestFor(header: string, wordbooks: readonly Wordbook[]): Wordbook | undefined {
  const negotiator = new Negotiator({ headers: { 'accept-language': header } });
  for (const given of negotiator.languages()) {
    const asked =
      (given === '*' ? negotiator.language(wordbooks.map(({ tag }) => tag)) : given)?.toLowerCase() ?? '';
    const found =
      lookUp(asked, wordbooks) ??
      // A region can imply a script, as `zh-TW` implies `zh-Hant`.
      lookUp(attempt(() => new Intl.Locale(asked).maximize().toString().toLowerCase()) ?? '', wordbooks) ??
      wordbooks.find(({ tag }) => baseOf(tag) === baseOf(asked));
    if (found) return found;
  }
  return undefined;
}

/** Takes subtags off the end until a language is left that is on offer, as RFC 4647 describes. */
function lookUp(asked: string, wordbooks: readonly Wordbook[]): Wordbook | undefined {
  const found = wordbooks.find(({ tag }) => tag.toLowerCase() === asked);
  return (
    found ?? (asked.includes('-') ? lookUp(asked.slice(0, asked.lastIndexOf('-')), wordbooks) : undefined)
  );
}

/**
 * Finds the header. Sails' sockets keep the caller's letter case, and a browser sends the header only with the
 * handshake.
 */
function acceptLanguageOf(req: unknown): unknown {
  const headers = read(req, 'headers');
  const handshake = () => read(read(read(req, 'socket'), 'handshake'), 'headers');
  return (
    read(headers, 'accept-language') ??
    read(headers, 'Accept-Language') ??
    read(handshake(), 'accept-language')
  );
}

import { statedStatus } from '../frameworks/conventions';
import type { Library } from '../library';

/**
 * Matches V8's quotation of a text that is no JSON. It has up to ten characters on either side of the mistake, or all
 * of a short text.
 */
const QUOTES_INPUT = /Unexpected token '(.{1,2})', (?:\.\.\.)?"(.{0,42}?)"(?:\.\.\.)? is not valid JSON/s;

/**
 * Matches all that V8 and Bun say of a text that is no JSON. It is anchored, because a message is the app's if it has
 * words of its own before that.
 */
export const JSON_WORDING =
  /^(?:Unexpected (?:end of JSON input$|token .{0,80} is not valid JSON$)|".{0,40}" is not valid JSON$|(?:Unexpected|Expected|Bad (?:control|escaped|Unicode)|Unterminated|No number|Exponent part)(?:[^:]|':'){0,60} JSON at position \d|JSON Parse error: )/s;

export const jsonParse: Library = {
  kind: 'middleware',
  claims: ({ name, message }) =>
    name === 'SyntaxError' &&
    // The second text is that of co-body, the parser under Koa's.
    (JSON_WORDING.test(String(message)) || message === 'invalid JSON, only supports object and array'),
  isQuotedIn: (text) => QUOTES_INPUT.test(text),
  // Koa's parsers pass the error of `JSON.parse` on with a status.
  stated: (error) => (statedStatus(error) === 400 ? { message: 'invalid_json' } : undefined),
  mask: (text) =>
    text.replace(new RegExp(QUOTES_INPUT, 'gs'), (_all, token: string, excerpt: string) => {
      const subject = /^\s*<[!?a-z]/i.test(excerpt) ? 'HTML or XML' : 'the text';
      return `Unexpected token${/[\p{L}\p{N}]/u.test(token) ? '' : ` '${token}'`}, ${subject} is not valid JSON`;
    }),
};

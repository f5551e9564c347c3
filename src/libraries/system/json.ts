import { statedStatus } from '../frameworks/conventions';
import type { Library } from '../library';

/** V8 quotes up to ten characters on either side, or all of a short text. */
const QUOTES_INPUT = /Unexpected token '(.{1,2})', (?:\.\.\.)?"(.{0,42}?)"(?:\.\.\.)? is not valid JSON/s;

/** All that V8 and Bun say of a text that is no JSON. Anchored, since an app may put words of its own before it. */
export const JSON_WORDING =
  /^(?:Unexpected (?:end of JSON input$|token .{0,80} is not valid JSON$)|".{0,40}" is not valid JSON$|(?:Unexpected|Expected|Bad (?:control|escaped|Unicode)|Unterminated|No number|Exponent part)(?:[^:]|':'){0,60} JSON at position \d|JSON Parse error: )/s;

export const jsonParse: Library = {
  kind: 'middleware',
  claims: ({ name, message }) =>
    name === 'SyntaxError' &&
    // The second is co-body's.
    (JSON_WORDING.test(String(message)) || message === 'invalid JSON, only supports object and array'),
  isQuotedIn: (text) => QUOTES_INPUT.test(text),
  // Koa's parsers pass it on with a status.
  stated: (error) => (statedStatus(error) === 400 ? { message: 'invalid_json' } : undefined),
  scrub: (text) =>
    text.replace(new RegExp(QUOTES_INPUT, 'gs'), (_all, token: string, excerpt: string) => {
      const subject = /^\s*<[!?a-z]/i.test(excerpt) ? 'HTML or XML' : 'the text';
      return `Unexpected token${/[\p{L}\p{N}]/u.test(token) ? '' : ` '${token}'`}, ${subject} is not valid JSON`;
    }),
};

import { statedStatus } from '../frameworks/conventions';
import type { Library } from '../library';

const QUOTES_INPUT = /(?:"|\.\.\.) is not valid JSON$/;

export const jsonParse: Library = {
  kind: 'middleware',
  claims: ({ name, message }) => name === 'SyntaxError' && String(message).includes('JSON'),
  quoted: QUOTES_INPUT,
  // Koa's parsers pass it on with a status.
  stated: (error) => (statedStatus(error) === 400 ? { message: 'invalid_json' } : undefined),
  scrub: (text) => (QUOTES_INPUT.test(text) ? 'The text is not valid JSON' : text),
};

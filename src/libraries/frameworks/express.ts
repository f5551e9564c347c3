import type { MessageKey } from '../../types/keys';
import type { Library } from '../library';
import { statedStatus } from './conventions';

/** Our message for each `type` of body-parser's errors. Its own messages quote the client's input. */
const MESSAGES = new Map<unknown, MessageKey>([
  ['entity.parse.failed', 'invalid_json'],
  ['entity.too.large', 'body_too_large'],
  ['parameters.too.many', 'body_too_large'],
  ['charset.unsupported', 'unsupported_encoding'],
  ['encoding.unsupported', 'unsupported_encoding'],
]);

/** Claims the errors of Express's body parsers and of its router. */
export const bodyParser: Library = {
  kind: 'middleware',
  claims: (error) => MESSAGES.has(error.type) || (error instanceof URIError && statedStatus(error) === 400),
  stated: ({ type }) => ({ message: MESSAGES.get(type) ?? 'invalid_url' }),
  mask: (text, { type }) =>
    type === 'entity.parse.failed' ? 'The request body could not be parsed' : text.replace(/".*"/, '?'),
};

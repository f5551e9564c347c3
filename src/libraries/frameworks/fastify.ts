import { collectErrors } from '../../fields/collect';
import { nameOf } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { MessageKey } from '../../types/keys';
import { isList, isText, read, type Members } from '../../values/read';
import type { Library } from '../library';
import { ajvEntries, ajvFacts } from '../validators/ajv';
import { zodEntries, zodKeyCount } from '../validators/zod';

/** Our message for each `code` of Fastify's errors. Its own messages quote the client's input. */
const MESSAGES = new Map<unknown, MessageKey>([
  ['FST_ERR_CTP_INVALID_JSON_BODY', 'invalid_json'],
  ['FST_ERR_CTP_EMPTY_JSON_BODY', 'invalid_json'],
  ['FST_ERR_CTP_BODY_TOO_LARGE', 'body_too_large'],
  ['FST_ERR_BAD_URL', 'invalid_url'],
  ['FST_REQ_FILE_TOO_LARGE', 'file_too_large'],
]);

/** Matches the message of @fastify/rate-limit, which throws a plain error. */
const RATE_LIMIT = /^Rate limit exceeded, retry in /;

export const fastify: Library = {
  kind: 'middleware',
  wording: RATE_LIMIT,
  claims: ({ name, code, message, statusCode, validationContext }) =>
    ((statusCode === 429 || statusCode === 403) && RATE_LIMIT.test(String(message))) ||
    name === 'FastifyError' ||
    MESSAGES.has(code) ||
    isText(validationContext),
  facts: ({ validation }) => (isList(validation) ? ajvFacts(validation as Members[]) : undefined),
  stated({ code, validation, statusCode }, req) {
    if (!isList(validation) || Number(statusCode) >= 500)
      return MESSAGES.has(code) ? { message: MESSAGES.get(code) } : undefined;
    return { message: 'bad_fields', errors: entriesOfSchema(validation as Members[], req) };
  },
};

/** Gives the field errors of a failed schema. fastify-type-provider-zod dresses Zod's issues as Ajv's. */
function entriesOfSchema(issues: Members[], req: unknown): FieldError[] {
  if (!issues.every((issue) => Symbol.for('ZodFastifySchemaValidationError') in issue))
    return ajvEntries(issues, { req });
  const asZods = ({ keyword, message, instancePath, params }: Members) =>
    (read(params, 'issue') as Members | undefined) ?? {
      ...(params as Members),
      code: keyword,
      message,
      path: nameOf(String(instancePath)).split('/').filter(isText),
    };
  return collectErrors(
    issues,
    (given, entries) => {
      const issue = asZods(given);
      const made = [zodEntries(issue, { req })].flat();
      entries.push(...made);
      return (zodKeyCount(issue) ?? made.length) - made.length;
    },
    ({ keyword: code, params }) => zodKeyCount({ code, keys: read(params, 'keys') }) ?? 1,
  );
}

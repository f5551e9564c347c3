import { isList, isText, read, readText, type Members } from '../../values/read';
import type { Library } from '../library';
import { ajvEntries, ajvFacts } from './ajv';

/** Matches a path such as `/body/email`, and captures what follows the part of the request. */
const POINTER_INTO_REQUEST = /^\/(?:body|query|params|headers|cookies)\b(.*)/s;

/** The errors of express-openapi-validator. */
export const openApiValidator: Library = {
  kind: 'middleware',
  preset: 'ajv',
  claims: ({ status, path, errors }) =>
    typeof status === 'number' && isText(path) && isText(read(read(errors, 0), 'path')),
  facts: (error) => ajvFacts(openApiIssues(error) ?? []),
  finding(error, options) {
    const issues = openApiIssues(error);
    return issues && { failure: 'validation', errors: ajvEntries(issues, options) };
  },
};

/**
 * Rebuilds Ajv's issues, of which the library keeps a path, a keyword and a text. A 500 has none, because then the
 * app's own response was invalid.
 */
function openApiIssues({ status, errors }: Members): Members[] | undefined {
  if (status !== 400 || !isList(errors)) return undefined;
  const keywords = errors.map(
    (each) => /^(\w+)\.openapi\.validation$/.exec(readText(each, 'errorCode') ?? '')?.[1],
  );
  const pointers = errors.map((each) => POINTER_INTO_REQUEST.exec(readText(each, 'path') ?? ''));
  if (
    !keywords.some(Boolean) &&
    !(pointers[0] && /^Unknown query parameter/.test(readText(errors[0], 'message') ?? ''))
  )
    return undefined;

  return errors.map((each, index) => ({
    keyword: keywords[index] ?? 'additionalProperties',
    message: read(each, 'message'),
    instancePath: pointers[index]?.[1] ?? '',
    params: { limit: Number(/ (-?\d[\d.]*)(?: \w+)?$/.exec(readText(each, 'message') ?? '')?.[1]) },
  }));
}

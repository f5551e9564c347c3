import { MAX_ISSUES } from '../../values/limits';
import { isList, isText, read, readText, type Members } from '../../values/read';
import type { Library } from '../library';
import { ajvEntries, ajvFacts } from './ajv';
import { sampleOf } from './validator';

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
  const keywordOf = (each: unknown) =>
    /^(\w+)\.openapi\.validation$/.exec(readText(each, 'errorCode') ?? '')?.[1];
  const pointerOf = (each: unknown) => POINTER_INTO_REQUEST.exec(readText(each, 'path') ?? '')?.[1];
  const isUnknownParameter =
    pointerOf(errors[0]) !== undefined &&
    /^Unknown query parameter/.test(readText(errors[0], 'message') ?? '');
  if (!isUnknownParameter && !sampleOf(errors).some(keywordOf)) return undefined;

  const issues: Members[] = errors.slice(0, MAX_ISSUES).map((each) => ({
    keyword: keywordOf(each) ?? 'additionalProperties',
    message: read(each, 'message'),
    // A path can be long, so it is read only if the issue is.
    get instancePath() {
      return pointerOf(each) ?? '';
    },
    params: {
      limit: Number(/ (-?\d[\d.]*)(?: \w+)?$/.exec(readText(each, 'message')?.slice(-100) ?? '')?.[1]),
    },
  }));
  // The issues beyond the limit are only counted.
  issues.length = errors.length;
  return issues;
}

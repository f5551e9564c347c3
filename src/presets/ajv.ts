import { ajvEntries } from '../fields/ajv-issues';
import { isList, read, readText, type Members } from '../values/read';
import { definePreset } from './shared/define';

/**
 * Ajv 8: an async schema's error, `new Ajv.ValidationError(validate.errors)`, or `validate.errors` itself. Also
 * express-openapi-validator.
 */
export const ajv = definePreset({
  name: 'ajv',
  usual: ['validation'],
  recognise(err, req) {
    const issues = err.ajv === true ? err.errors : isIssue(err[0]) ? err : openApiIssues(err);
    return isList(issues)
      ? { failure: 'validation', errors: ajvEntries(issues as Members[], req) }
      : undefined;
  },
});

function isIssue(value: unknown): boolean {
  return typeof read(value, 'keyword') === 'string' && typeof read(value, 'schemaPath') === 'string';
}

/** It keeps a path, a keyword and a text. With a 500, it is the app's own response that was invalid. */
function openApiIssues({ status, errors }: Members): Members[] | undefined {
  if (status !== 400 || !isList(errors)) return undefined;
  const keywords = errors.map(
    (each) => /^(\w+)\.openapi\.validation$/.exec(readText(each, 'errorCode') ?? '')?.[1],
  );
  const pointers = errors.map((each) =>
    /^\/(?:body|query|params|headers|cookies)\b(.*)/s.exec(readText(each, 'path') ?? ''),
  );
  if (
    !keywords.some(Boolean) &&
    !(pointers[0] && /^Unknown query parameter/.test(readText(errors[0], 'message') ?? ''))
  )
    return undefined;

  return errors.map((each, index) => ({
    keyword: keywords[index] ?? 'additionalProperties',
    instancePath: pointers[index]?.[1] ?? '',
    params: { limit: Number(/ (-?\d[\d.]*)(?: \w+)?$/.exec(readText(each, 'message') ?? '')?.[1]) },
  }));
}

// Resolves an error of a class that the app has told us to trust.
import { originOf } from '../error/origin';
import { isErrorStatus } from '../error/status';
import { hiddenMessage } from '../exchange/core';
import type { CoreContext } from '../exchange/exchange';
import { builtInOf } from '../exchange/presets';
import { copyForJson, hasToJson } from '../guard/copy';
import { asEntries } from '../guard/entries';
import { withholdTexts } from '../guard/texts';
import { chainOf } from '../libraries/chain';
import { hidesItself, statedCode, statedHeaders } from '../libraries/frameworks/conventions';
import { LIBRARIES } from '../libraries/list';
import { isPrivateMessage } from '../libraries/ownership';
import type { ErrorHandler, FieldError } from '../types/error';
import { attempt, isList, isObject, isText, read, readText } from '../values/read';

const STATUS_MEMBERS = [
  'status',
  'statusCode',
  'httpCode',
  'httpStatus',
  'httpStatusCode',
  'code',
  'errorCode',
];

export function fromTrusted(context: CoreContext, thrown: unknown): ErrorHandler | undefined {
  const status = STATUS_MEMBERS.map((key) => read(thrown, key)).find(isErrorStatus);
  if (status === undefined) return undefined;

  const text = readText(thrown, 'message');
  const isHidden = hidesItself(thrown) || isPrivateMessage(text ?? '', thrown, context, true);
  const error = new context.core.ErrorHandler(
    status,
    (!isHidden && text) || hiddenMessage(context.core, status),
    {
      code: statedCode(thrown),
      headers: statedHeaders(thrown),
      errors: attempt(() => entriesIn(read(thrown, 'errors'), context)),
      cause: thrown,
    },
  );
  return withholdTexts(error, thrown, { borrowed: true, isTrusted: true });
}

/** Makes field errors of a validator's issues, if its preset is on. Any other field errors stay as they are. */
function entriesIn(errors: unknown, { core, req }: CoreContext): readonly FieldError[] | undefined {
  if (!isObject(errors)) return undefined;
  const link = chainOf(errors);
  const whole = link.library;
  // Mongoose and express-validator also give their issues by field.
  const issues = isList(errors) ? errors : Object.values(errors);
  if (issues.length === 0 && whole.kind !== 'validator') return undefined;

  for (const { of, keepsWords } of core.config.presets.flatMap((preset) => builtInOf(preset) ?? [])) {
    const options = { req, keepsWords };
    const entries =
      whole.kind === 'validator' && whole.preset === of
        ? read(whole.finding?.(errors, options, link), 'errors')
        : LIBRARIES.find(({ preset }) => preset === of)?.listed?.(issues, options);
    if (entries) return entries as FieldError[];
  }
  return asEntries(errors);
}

/**
 * If a format returns the original error, this puts what its `toJSON` gives in its place. Any stack is left out, and so
 * is a hidden message.
 */
export function withOwnJson(rendered: unknown, error: ErrorHandler): unknown {
  const { cause, message } = error;
  if (!originOf(error)?.isTrusted || !isObject(rendered) || !hasToJson(cause)) return rendered;

  const own = readText(cause, 'message');
  const shown = (key: string, value: unknown) => {
    if (key === 'stack') return undefined;
    if (!isText(value)) return value;
    if (value.includes('\n    at ')) return undefined;
    return own && own !== message && value.includes(own) ? message : value;
  };
  const toJSON = () => JSON.parse(JSON.stringify(copyForJson(cause.toJSON()), shown)) as unknown;
  return copyForJson(rendered, { standIns: new Map([[cause, { toJSON }]]) });
}

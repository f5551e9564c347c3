// An error that states its own status.
import { BORROWED, withOrigin } from '../error/origin';
import { isStatus } from '../error/status';
import { hiddenMessage } from '../exchange/core';
import type { Scope } from '../exchange/exchange';
import {
  isMadeToBeSent,
  statedCode,
  statedHeaders,
  statedStatus,
  statedText,
} from '../libraries/frameworks/conventions';
import { identify, isOthers, type Memory } from '../libraries/identify';
import { isErrorCopy } from '../libraries/private';
import { isPrivateText } from '../libraries/text';
import { pathOf } from '../libraries/validators/validator';
import type { ErrorHandler, ErrorOptions } from '../types/error';
import {
  attempt,
  isError,
  isList,
  isObject,
  isPlainObject,
  isText,
  read,
  readText,
  type Members,
} from '../values/read';

export function fromConventions(scope: Scope, thrown: unknown, cause = thrown): ErrorHandler | undefined {
  const { core, req } = scope;
  const library = identify(thrown, scope);
  if (!isObject(thrown) || library.kind === 'client') return undefined;

  const stated = library.stated && attempt(() => library.stated!(thrown, req));
  if (stated?.instead && thrown === cause) return fromConventions(scope, stated.instead, cause);
  const status =
    stated?.status ??
    statedStatus(thrown) ??
    (scope.host?.sendsRedirects ? statedStatus(thrown, isRedirect) : undefined);
  if (status === undefined) return undefined;
  const isMeant = () => library.kind === 'middleware' || thrown !== cause || isMadeToBeSent(thrown);
  if (core.config.strictStatus && !isMeant()) return undefined;
  // As in Nest's `new BadRequestException(err)`.
  if (stated?.given && !attempt(() => isPublicData(stated.given!)))
    return withOrigin(BORROWED, new core.ErrorHandler(status, undefined, { code: stated.code, cause }));

  const message = stated?.message ?? publicMessage(thrown, status, scope);
  const hasDetails = core.config.codes && status < 500 && message && !stated?.message;
  const details = hasDetails ? attempt(() => detailsOf(thrown)) : undefined;
  const options = Object.assign({ headers: statedHeaders(thrown), cause }, details, stated);
  if (stated?.given && stated.data) options.data = withoutPrivateTexts(stated.data);
  return withOrigin(BORROWED, new core.ErrorHandler(status, message ?? hiddenMessage(core, status), options));
}

function isRedirect(status: unknown): status is number {
  return isStatus(status) && status >= 300 && status < 400;
}

function isPublicData(value: Members): boolean {
  return (isPlainObject(value) || isList(value)) && !isErrorCopy(value) && !isOthers(value);
}

/** As in `{ error: err.message }`. */
function withoutPrivateTexts(data: object): object {
  return Object.fromEntries(
    Object.entries(data).filter(([, value]) => !isText(value) || !isPrivateText(value, undefined)),
  );
}

/** Of its field errors, only where they are and what they say. */
function detailsOf(thrown: Members): ErrorOptions {
  const { errors } = thrown;
  const entries = (isList(errors) ? errors : []).flatMap((entry) => {
    const message = readText(entry, 'message');
    const named = read(entry, 'fields') ?? [read(entry, 'field') ?? pathOf(entry).join('.')];
    const fields = [named].flat().filter(isText);
    // An error in the list may be anything, as in an `AggregateError`.
    const isShown = message && !isPrivateText(message, entry) && (fields.length > 0 || !isError(entry));
    return isShown ? { fields, message } : [];
  });
  return { code: statedCode(thrown), errors: entries };
}

/** The error's own message, if a client may read it. */
export function publicMessage(thrown: object, status: number, memory?: Memory): string | undefined {
  const text = statedText(thrown, status);
  return text && !isPrivateText(text, thrown, memory) ? text : undefined;
}

// Resolves an error that states its own status, as those of http-errors and Boom do.
import { BORROWED, UNLISTED, withOrigin } from '../error/origin';
import { isStatus } from '../error/status';
import { hiddenMessage } from '../exchange/core';
import type { CoreContext } from '../exchange/exchange';
import { collectErrors } from '../fields/collect';
import { fieldsNamedBy } from '../fields/entry';
import { addWork } from '../fields/work';
import { withholdTexts } from '../guard/texts';
import { wereReceived } from '../libraries/clients/response';
import { boomOutput, statedHeaders, statedStatus } from '../libraries/frameworks/conventions';
import { identify } from '../libraries/identify';
import {
  isMeantForClients,
  isPrivateMessage,
  isRelayedStatus,
  publicCode,
  publicMessage,
} from '../libraries/ownership';
import { isErrorCopy, isFromOutside } from '../libraries/private';
import { isOfUnlistedPackage } from '../libraries/unlisted';
import type { ErrorHandler, ErrorOptions } from '../types/error';
import {
  attempt,
  isError,
  isList,
  isObject,
  isPlainObject,
  read,
  readText,
  type Members,
} from '../values/read';

export function fromConventions(
  context: CoreContext,
  thrown: unknown,
  cause = thrown,
): ErrorHandler | undefined {
  const { core, req } = context;
  const library = identify(thrown, context);
  if (!isObject(thrown)) return undefined;

  const stated = library.stated && attempt(() => library.stated!(thrown, req));
  if (stated?.instead && thrown === cause) return fromConventions(context, stated.instead, cause);
  const status =
    stated?.status ??
    statedStatus(thrown) ??
    (context.host?.sendsRedirects ? statedStatus(thrown, isRedirect) : undefined);
  if (status === undefined || isRelayedStatus(status, thrown, context)) return undefined;
  if (core.config.strictStatus && thrown === cause && !isMeantForClients(thrown, library)) return undefined;
  // The app may have made this error from a private value, as in Nest's `new BadRequestException(err)`. The client then gets
  // only the status and the code.
  if (stated?.given && !attempt(() => isPublicData(stated.given!)))
    return withOrigin(BORROWED, new core.ErrorHandler(status, undefined, { code: stated.code, cause }));

  const isUnlisted = isOfUnlistedPackage(thrown, library);
  const message = isUnlisted ? undefined : (stated?.message ?? publicMessage(thrown, status, context));
  const hasDetails = core.config.codes && status < 500 && message && !stated?.message;
  const details = hasDetails ? attempt(() => detailsOf(thrown, context)) : undefined;
  // `createError(502, response)` copies the headers that were received, and those must not be sent on.
  const areReceived =
    !boomOutput(thrown) && (library.kind === 'client' || wereReceived(read(thrown, 'headers')));
  const headers = areReceived ? undefined : statedHeaders(thrown);
  const options = Object.assign({ headers, cause }, details, stated);
  const error = new core.ErrorHandler(status, message ?? hiddenMessage(core, status), options);
  if (stated?.given) return withholdTexts(error, thrown, BORROWED);
  return withOrigin(isUnlisted ? UNLISTED : BORROWED, error);
}

function isRedirect(status: unknown): status is number {
  return isStatus(status) && status >= 300 && status < 400;
}

function isPublicData(value: Members): boolean {
  return (isPlainObject(value) || isList(value)) && !isErrorCopy(value) && !isFromOutside(value);
}

/** Takes an error's code and its field errors. Of each field error, it takes only the fields and the message. */
function detailsOf(thrown: Members, context: CoreContext): ErrorOptions {
  const { errors } = thrown;
  const entries = collectErrors(isList(errors) ? errors : [], (entry, shown) => {
    const message = readText(entry, 'message');
    // Such a message is only searched, which is half the work that a validator's takes.
    addWork((message?.length ?? 0) / 2);
    const fields = fieldsNamedBy(entry);
    // An `Error` in the list may be anything, as in an `AggregateError`. So it is shown only if it names a field.
    const isShown = message && !isPrivateMessage(message, entry) && (fields.length > 0 || !isError(entry));
    if (isShown) shown.push({ fields, message });
  });
  return { code: publicCode(thrown, context), errors: entries };
}

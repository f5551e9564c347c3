import { originalOf } from '../hosts/request';
import type { RequestLike } from '../types/config';
import { ignoreRejection, isObject, read } from '../values/read';
import type { CoreContext } from './exchange';

/** Matches any text that fits in a header, which is all that we ask of the app's own id. */
const PRINTABLE = /^[!-~](?:[ -~]{0,254}[!-~])?$/;
const SHORT_AND_PLAIN = /^[\w.:=-]{1,128}$/;

// The ids are kept apart from the request, because that is not ours to change.
const ids = new WeakMap<object, string>();

/** Gives the request's id, which is the same each time. It gives nothing unless the option `requestId` is on. */
export function requestIdOf(context: CoreContext): string | undefined {
  const { req } = context;
  const { requestId } = context.core.config;
  if (!requestId || !isObject(req)) return undefined;
  const key = originalOf(req);
  const known = ids.get(key);
  if (known !== undefined) return known;

  const sent = read(req, 'headers');
  const fallback =
    matching(PRINTABLE, read(req, 'id')) ??
    matching(SHORT_AND_PLAIN, read(sent, 'x-request-id') ?? read(sent, 'X-Request-Id')) ??
    crypto.randomUUID();
  // The fallback is stored first, because the record of a failing function needs an id too.
  ids.set(key, fallback);
  if (requestId === true) return fallback;
  try {
    const own = requestId(req as unknown as RequestLike);
    ignoreRejection(own);
    ids.set(key, matching(PRINTABLE, own) ?? fallback);
  } catch (failure) {
    context.core.logFailure(context, 'requestId', failure);
  }
  return ids.get(key);
}

function matching(pattern: RegExp, value: unknown): string | undefined {
  const text = typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
  return typeof text === 'string' && pattern.test(text) ? text : undefined;
}

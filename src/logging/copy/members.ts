// Copies an error's own members, such as `orderId`, for the log when `debug` is on.
import type { Context } from '../../libraries/context';
import { identify } from '../../libraries/identify';
import { holdsCredentials, isErrorOrCopy, nameAndCode } from '../../libraries/private';
import { REDACTED } from '../../values/marks';
import { attempt, isList, isObject, isPlainObject, read, readText, type Members } from '../../values/read';
import { cleanNumber, cleanText } from '../text/clean';
import { isSecretName } from '../text/secrets/names';
import { IN_PATH } from '../text/secrets/reach';
import { isSerialisedReason, LEFT_OUT_JSON } from './describe';
import { SafeError } from './safe-error';

const MAX_DEPTH = 3;
const MAX_MEMBERS = 30;

/** Matches the members that the safe copy has in its own way or leaves out. `errors` may quote submitted values. */
const COPIED_ELSEWHERE = /^(?:stack|cause|errors|type|expose|logFields|toJSON|__proto__)$/;
/** Matches the members that hold a request, a part of one, or a client's settings. */
const NEVER_LOGGED =
  /^_?(?:req|request|res|response|ctx|headers|rawHeaders|body|rawBody|config|options|auth)$/i;

/** `clean` makes one of the error's texts fit for the log. */
export function ownMembers(error: Members, clean: (text: string) => string, context: Context): Members {
  function membersOf(owner: Members, depth: number, but?: RegExp): Members {
    const keys = Object.keys(owner)
      .filter((key) => !NEVER_LOGGED.test(key) && !but?.test(key))
      .slice(0, MAX_MEMBERS);
    const entries = keys.map((key) => {
      const value = read(owner, key);
      if (depth === 1 && isSerialisedReason(key, value)) return [key, LEFT_OUT_JSON];
      return [
        cleanText(key, context, { reach: IN_PATH }),
        isSecretName(key, value) ? REDACTED : valueOf(value, depth),
      ];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Members;
  }

  function valueOf(value: unknown, depth: number): unknown {
    if (typeof value === 'string' || typeof value === 'bigint') return clean(String(value));
    if (typeof value === 'number') return cleanNumber(value, context);
    if (!isObject(value)) return typeof value === 'boolean' || value === null ? value : undefined;
    if (value instanceof Date) return value.toJSON();
    if (isErrorOrCopy(value)) return new SafeError(nameAndCode(value).name);

    const isData =
      isList(value) ||
      (isPlainObject(value) && !holdsCredentials(value) && identify(value).kind === 'unknown');
    if (!isData || depth >= MAX_DEPTH) return `[${readText(read(value, 'constructor'), 'name') ?? 'Object'}]`;
    return isList(value)
      ? value.slice(0, MAX_MEMBERS).map((item) => valueOf(item, depth + 1))
      : membersOf(value, depth + 1);
  }

  return attempt(() => membersOf(error, 1, COPIED_ELSEWHERE)) ?? {};
}

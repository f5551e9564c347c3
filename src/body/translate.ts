import { originOf } from '../error/origin';
import { defaultMessage } from '../error/status';
import type { RequestLike, Translate } from '../types/config';
import type { Body, ErrorHandler, Wording } from '../types/error';
import { copyData } from '../values/copy';
import { ignoreRejection, isList, isText, isThenable, read } from '../values/read';
import type { Steps } from '../values/steps';

/** Such as `invalid_json` or `user.not_found`: nothing that a translator would take for a format. */
const KEY_SHAPED = /^[a-z]{1,30}(?:[_.][a-z]{1,30}){1,8}$/;

const FIELD_KEY_SHAPED = /^(?:required|[a-z]{1,30}(?:[_.][a-z]{1,30}){1,8}|[a-z_]{1,30} %s)$/;

/** Translates the message and each field error of a fresh body. */
export function* translateBody(
  translate: Translate,
  error: ErrorHandler,
  body: Body,
  req: RequestLike,
): Steps {
  const isBorrowed = originOf(error)?.borrowed;
  const wordings = [
    wordingOfError(error),
    ...body.errors.map((entry) => {
      const wording = wordingOf(read(entry, 'message'));
      return wording && isBorrowed && !FIELD_KEY_SHAPED.test(wording[0]) ? undefined : wording;
    }),
  ];
  let texts = wordings.map((wording): unknown => {
    const text = wording && translate(wording[0], copyData(wording.slice(1)), req);
    // A later call may throw before anyone waits for this one.
    ignoreRejection(text);
    return text;
  });
  if (texts.some(isThenable)) texts = (yield Promise.all(texts)) as unknown[];

  const [message, ...fieldMessages] = texts;
  // A translator gives back a key it does not know, and the message may be better than that.
  if (isText(message) && message !== wordings[0]?.[0]) body.message = message;
  body.errors = body.errors.map((entry, index) => {
    const text = fieldMessages[index];
    return isText(text) ? { ...entry, message: text } : entry;
  });
}

function wordingOfError(error: ErrorHandler): Wording | undefined {
  const { errorDetail, message } = error;
  const origin = originOf(error);
  const stated = (isList(errorDetail) && wordingOf(errorDetail)) || origin?.wording;
  if (stated) return stated;
  // Translators read keys as formats, and Sails writes unknown ones to its locale files.
  const isSafe =
    !origin?.borrowed || KEY_SHAPED.test(message) || message === defaultMessage(error.statusCode);
  return isSafe ? wordingOf(message) : undefined;
}

function wordingOf(message: unknown): Wording | undefined {
  const parts = isList(message) ? message : [message];
  return isText(parts[0]) ? (parts as unknown as Wording) : undefined;
}

import { wordbookFor } from '../error/brand';
import { detailOf, originOf, ruleOf, withDetail } from '../error/origin';
import { defaultMessage, statusPhrase } from '../error/status';
import type { Core } from '../exchange/core';
import { copyData } from '../guard/copy';
import { isUntranslated, KEY_SHAPED, wordingOf } from '../languages/wording';
import type { RequestLike } from '../types/config';
import type { Body, ErrorHandler, Wording } from '../types/error';
import type { Wordbook } from '../types/wordbook';
import { ignoreRejection, isList, isText, isThenable, read } from '../values/read';
import type { Steps } from '../values/steps';

const FIELD_KEY = /^(?:required|[a-z_]{1,30} %s)$/;

/** Puts the message and each field error of a fresh body into words. */
export function* translateBody(
  { config, coding }: Core,
  error: ErrorHandler,
  body: Body,
  req: RequestLike,
): Steps {
  const { translate } = config;
  // `sentences()` only looks a text up. So unlike other translators, it can safely be given a text that came from a
  // client.
  const wordbook = wordbookFor(translate, req);
  const wordings = [
    wordingOfError(error, wordbook !== undefined),
    ...body.errors.map((entry, index) => wordingOfField(error, entry, index, wordbook !== undefined)),
  ];

  let texts = wordings.map((wording): unknown => {
    if (!wording) return undefined;
    const text = wordbook ? wordbook.say(wording) : translate?.(wording[0], copyData(wording.slice(1)), req);
    // A later call may throw before anyone waits for this one.
    ignoreRejection(text);
    return text;
  });
  if (texts.some(isThenable)) texts = (yield Promise.all(texts)) as unknown[];
  if (coding) texts = texts.map((text, index) => orEnglish(coding.english, wordings[index], text));

  const [message, ...fieldMessages] = texts;
  // A translator gives back a key that it does not know. The message that the body already has may be better than that.
  if (isText(message) && message !== wordings[0]?.[0]) body.message = message;
  body.errors = body.errors.map((entry, index) => {
    const text = fieldMessages[index];
    return isText(text) ? { ...entry, message: text } : entry;
  });
}

function orEnglish(english: Wordbook, wording: Wording | undefined, text: unknown): unknown {
  if (!wording || !isUntranslated(wording, text)) return text;
  return english.say(wording) ?? (text === wording[0] ? undefined : text);
}

export function wordingOfError(error: ErrorHandler, isForWordbook: boolean): Wording | undefined {
  const { errorDetail, message, statusCode } = error;
  const origin = originOf(error);
  const stated = (isList(errorDetail) && wordingOf(errorDetail)) || origin?.wording;
  if (stated) return stated;

  // http-errors and Boom use the status phrase, such as `Not Found`, and we have a sentence for that.
  if (isForWordbook && !origin?.isTrusted && message === statusPhrase(statusCode))
    return [defaultMessage(statusCode)];
  // A borrowed message is translated only if it looks like a key. Translators read keys as formats, and Sails writes
  // unknown ones to its locale files.
  const isSafe = !origin?.borrowed || KEY_SHAPED.test(message) || message === defaultMessage(statusCode);
  return isSafe || (isForWordbook && !String(message).includes('%s')) ? wordingOf(message) : undefined;
}

function wordingOfField(
  error: ErrorHandler,
  entry: unknown,
  index: number,
  isForWordbook: boolean,
): Wording | undefined {
  const wording = wordingOf(read(entry, 'message'));
  if (!wording) return undefined;
  // The detail is read from the error, because the body's copy of the field error has lost it.
  const detail = !ruleOf(error.errors[index]) && detailOf(error.errors[index]);
  if (detail) return withDetail(detail, wording);
  const isSafe =
    isForWordbook || !originOf(error)?.borrowed || KEY_SHAPED.test(wording[0]) || FIELD_KEY.test(wording[0]);
  return isSafe ? wording : undefined;
}

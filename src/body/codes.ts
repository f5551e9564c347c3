// Adds the codes to a body, for the option `codes`.
import { statusOf } from '../error/brand';
import { detailOf, originOf, ruleOf } from '../error/origin';
import { defaultMessage } from '../error/status';
import type { Coding } from '../exchange/core';
import { fieldsNamedBy } from '../fields/entry';
import { english } from '../languages/wordbook';
import { KEY_SHAPED, spelledOut, wordingOf } from '../languages/wording';
import type { Body, ErrorHandler, FieldError, Message } from '../types/error';
import { keyOf } from '../values/key';
import { isList, isPlainObject, type Members } from '../values/read';

export const coding: Coding = {
  english,
  addCodes,
  spellOutFields(body) {
    for (const entry of body.errors) if (isList(entry.message)) entry.message = spelledOut(entry.message);
  },
  plainBody: (message) => ({
    code: codeOf(message, 500),
    message: english.say([message]) ?? message,
    errors: [],
  }),
};

function addCodes(error: ErrorHandler, { code, message, errors, ...rest }: Body): Body {
  const origin = originOf(error);
  const isKey = !origin?.borrowed || KEY_SHAPED.test(message);
  return {
    code: code ?? codeOf(isKey ? message : origin.key, statusOf(error)),
    message,
    errors: errors.map((entry, index) => codedField(entry, error.errors[index])),
    ...rest,
  };
}

function codeOf(message: unknown, status: number): string {
  return keyOf(message) ?? defaultMessage(status);
}

function codedField(given: unknown, original: unknown): FieldError {
  const { fields, code, params, message, ...rest } = isPlainObject(given)
    ? given
    : ({ message: given } as Members);
  const [text, ...args] = wordingOf(ruleOf(original) ?? message) ?? [];
  const key = keyOf(text);
  const shown = params ?? (key && args.length > 0 ? args : detailOf(original)?.options?.slice());
  return {
    fields: isList(fields) ? (fields as string[]) : fieldsNamedBy(given),
    code: code ?? key ?? 'invalid_value',
    ...(shown !== undefined && { params: shown }),
    message: wordingOf(message) ? (message as Message) : 'invalid_value',
    ...rest,
  };
}

// The errors of `sails.helpers.http`. Sails names each after the helper's exit, and keeps the exit's output in `raw`.
import { isError, isList, isObject, isText, read, type Members } from '../../values/read';
import { client, failedCall } from './client';
import { statusIn } from './response';

/** Matches the end of the message, where Sails prints the response with its headers and its body. */
const PRINTED_RESPONSE = /\s*Server response:.*/s;

const WRAPPERS_WORDS = 'Internal error occurred while running';
const EXITS = new Set<unknown>(['non200Response', 'requestFailed']);

export const sailsHttp = client({
  claims(error) {
    const { code, exit } = exitIn(error);
    const isExit = EXITS.has(code) || EXITS.has(exit);
    return isExit && (sentStatus(error) !== undefined || isText(failureCodeOf(error)));
  },
  // An error that was awaited is a copy, and has the first as its `cause`.
  wrapped: (error) => [error.cause, error.raw, outputOf(error)].find(isError),
  said: (error) =>
    exitIn(error) === error ? `failed ("${String(error.exit ?? error.code)}")` : WRAPPERS_WORDS,
  hasOwnCode: ({ code }) => EXITS.has(code) || code === 'E_INTERNAL_ERROR',
  sentStatus,
  setsNoStatus: true,
  isDown: (error) => sentStatus(error) === undefined,
  finding: (error) => failedCall(failureCodeOf(error)),
  mask: (text) => text.replace(PRINTED_RESPONSE, ''),
});

/**
 * A helper of the app's that the error passes through wraps it once more. An actions2 action gives it the wrapper's `code`,
 * and leaves its `exit`.
 */
function exitIn(error: Members): Members {
  const isWrapper = error.code === 'E_INTERNAL_ERROR' && error.exit === undefined;
  return isWrapper && isObject(error.raw) ? error.raw : error;
}

/** Gives the response, or the error of the connection. After `.retry()`, `raw` lists the errors of the later attempts. */
function outputOf(error: Members): unknown {
  const { raw } = exitIn(error);
  return isList(raw) ? read(raw.at(-1), 'raw') : raw;
}

function sentStatus(error: Members): number | undefined {
  const output = outputOf(error);
  return isObject(read(output, 'headers')) ? statusIn(output) : undefined;
}

function failureCodeOf(error: Members): unknown {
  const output = outputOf(error);
  return isError(output) ? read(output, 'code') : undefined;
}

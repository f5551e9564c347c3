// Marks the secrets in a text before any is replaced, so that no search and no cut sees only a part of one.
import type { Context } from '../../libraries/context';
import { attempt } from '../../values/read';
import { spentBy } from '../budget';
import { secretsOf } from './collect';
import { findNamedValues } from './named';
import { findSecrets, noSecrets, type Hide, type Reach } from './search';

export const REDACTED = '[redacted]';

/** Has a 1 for each character of a text that belongs to a secret. It is empty if there is none. */
export type Mask = Uint8Array;

export const NOTHING_HIDDEN: Mask = new Uint8Array(0);

/**
 * Gives nothing if the search has run out of its budget. Without a `reach`, the request's secrets are not sought. In a
 * long text, the mask holds only for the two ends that the log keeps.
 */
export function maskOf(text: string, context: Context, reach: Reach | undefined): Mask | undefined {
  let mask = NOTHING_HIDDEN;
  const hide: Hide = (start, end) => {
    if (mask === NOTHING_HIDDEN) mask = new Uint8Array(text.length);
    mask.fill(1, start, end);
  };
  findNamedValues(text, hide);
  if (!reach) return mask;
  context.secrets ??= attempt(() => secretsOf(context.req, context.fields)) ?? noSecrets();
  return findSecrets(text, context.secrets, reach, spentBy(context), hide) ? mask : undefined;
}

/** Gives a part of the text, with `[redacted]` for each run of the mask. */
export function masked(text: string, mask: Mask, start = 0, end = text.length): string {
  let [result, from] = ['', start];
  for (let at; (at = mask.indexOf(1, from)) !== -1 && at < end;) {
    result += text.slice(from, at) + REDACTED;
    from = mask.indexOf(0, at);
    if (from === -1) return result;
  }
  return result + text.slice(from, end);
}

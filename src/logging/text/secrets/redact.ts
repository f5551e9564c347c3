// Marks all the secrets in a text before any is replaced, so that no search sees only a part of one.
import type { Context } from '../../../libraries/context';
import { REDACTED } from '../../../values/marks';
import { attempt } from '../../../values/read';
import { payForComparing } from '../budget';
import { pathTokensOf } from '../paths';
import { secretsOf } from './collect';
import { findNamedValues } from './named';
import type { Reach } from './reach';
import { findSecrets, type Hide } from './search';

/**
 * Replaces each value after a secret's name, and each of the request's secrets that `reach` allows. It gives nothing if
 * the budget has run out.
 */
export function redactSecrets(text: string, context: Context, reach: Reach | undefined): string | undefined {
  let hidden: Uint8Array | undefined;
  const hide: Hide = (start, end) => (hidden ??= new Uint8Array(text.length)).fill(1, start, end);
  findNamedValues(text, hide);
  if (reach) {
    context.secrets ??=
      attempt(() => secretsOf(context.req, context.fields, pathTokensOf(context).secrets)) ??
      secretsOf(undefined);
    const pay = (cost: number) => payForComparing(cost, context);
    if (!findSecrets(context.secrets, { text, reach, hide, pay })) return undefined;
  }
  return hidden ? redacted(text, hidden) : text;
}

/** Puts `[redacted]` in the place of each run of ones in `hidden`. */
function redacted(text: string, hidden: Uint8Array): string {
  let [result, from] = ['', 0];
  for (let at; (at = hidden.indexOf(1, from)) !== -1;) {
    result += text.slice(from, at) + REDACTED;
    from = hidden.indexOf(0, at);
    if (from === -1) return result;
  }
  return result + text.slice(from);
}

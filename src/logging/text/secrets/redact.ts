// Marks all the secrets in a text before any is replaced, so that no search sees only a part of one.
import type { Context } from '../../../libraries/context';
import { REDACTED } from '../../../values/marks';
import { attempt } from '../../../values/read';
import { queryAndBodyOf } from '../../../values/submitted';
import { payForComparing } from '../budget';
import { pathTokensOf } from '../paths';
import { secretsOf } from './collect';
import { findNamedValues } from './named';
import { IN_MESSAGE, type Reach } from './reach';
import { findSecrets, type Hide } from './search';

/**
 * Replaces each value after a secret's name, and each of the request's secrets that `reach` allows. It gives nothing if
 * the budget has run out.
 */
export function redactSecrets(text: string, context: Context, reach: Reach | undefined): string | undefined {
  return replaced(text, REDACTED, (hide) => {
    findNamedValues(text, hide);
    if (!reach) return true;
    context.secrets ??=
      attempt(() => secretsOf(context.req, context.fields, pathTokensOf(context).secrets)) ??
      secretsOf(undefined);
    return findSecrets(context.secrets, { text, reach, hide, pay: (cost) => payForComparing(cost, context) });
  });
}

/** Replaces each value of the request's query and body with `?`. It gives nothing if the budget has run out. */
export function maskSubmitted(text: string, context: Context): string | undefined {
  // The values are put under a secret's name, so that each is collected as a secret is.
  const values = (context.submitted ??= secretsOf(undefined, { secret: queryAndBodyOf(context.req) }));
  const pay = (cost: number) => payForComparing(cost, context);
  return replaced(text, '?', (hide) => findSecrets(values, { text, reach: IN_MESSAGE, hide, pay }));
}

/** Puts `mark` in the place of each run of characters that `search` hides. It gives nothing if that gives `false`. */
function replaced(text: string, mark: string, search: (hide: Hide) => boolean): string | undefined {
  let hidden = undefined as Uint8Array | undefined;
  if (!search((start, end) => (hidden ??= new Uint8Array(text.length)).fill(1, start, end))) return undefined;
  if (!hidden) return text;
  let [result, from] = ['', 0];
  for (let at; (at = hidden.indexOf(1, from)) !== -1;) {
    result += text.slice(from, at) + mark;
    from = hidden.indexOf(0, at);
    if (from === -1) return result;
  }
  return result + text.slice(from);
}

// The one rule for tokens in paths. The first of these that fits a segment applies:
//
// 1. The route names it as an id, and it stays.
// 2. The route gives it a secret's name, and it is redacted.
// 3. It looks generated, and only its end stays. This also holds for the segments of any web URL.
//
// So if a route cannot be read, a reader loses some characters, and no secret gets out.
import type { Context } from '../../libraries/context';
import { REDACTED } from '../../values/marks';
import { attempt } from '../../values/read';
import { once } from '../../values/remember';
import { routeParamsOf, type RouteParam } from '../../values/route-params';
import type { PathTokens, Quote } from '../../values/secret';
import { decoded, sentPathOf } from '../../values/submitted';
import { payForComparing } from './budget';
import { LONG, looksGenerated } from './secrets/looks';
import { isSecretName } from './secrets/names';
import { standsAlone } from './secrets/places';

const MAX_SHOWN = 8;
/** Judging a long match takes about as long as comparing this many characters. */
const COST_OF_LOOK = 200;

/** Matches a name whose last word is `id`, `uuid` or `guid`, such as `orderId`, `user_uuid` or `credentialID`. */
const NAME_OF_ID = /(?:^|[^A-Za-z\d])(?:(?:uu|gu)?id|(?:UU|GU)?ID)$|(?:Id|Uuid|Guid)$|[a-z](?:UU|GU)?ID$/;
/** Matches a web URL, and captures what comes before its path, and the path. */
const WEB_URL = /((?:http|ws)s?:\/\/[^\s/"`<>?#]*)(\/[^\s"`<>?#\\]+)/gi;
/** Matches the punctuation of the sentence around a URL, as in `(see https://a.example/b).` */
const CLOSING = /[)\]}'.,;:!]{1,9}$/;

/**
 * Applies the rule to each segment that a text quotes. With `onlySecrets`, only its second row applies. It gives nothing if
 * the budget has run out.
 */
export function hidePathTokens(text: string, context: Context, onlySecrets = false): string | undefined {
  const { quotes, ids } = pathTokensOf(context);
  const left = quotes.size > 0 ? withoutQuotes(text, quotes, onlySecrets, context) : text;
  if (onlySecrets || !left?.includes('://')) return left;
  return left.replace(WEB_URL, (_, origin: string, whole: string) => {
    const path = whole.replace(CLOSING, '');
    const shown = path.split('/').map((sent) => endOfToken(decoded(sent), ids) ?? sent);
    return origin + shown.join('/') + whole.slice(path.length);
  });
}

/** Gives what is shown of a segment that looks generated, apart from the ids in it. It gives nothing for any other. */
function endOfToken(segment: string, ids: readonly string[]): string | undefined {
  // A short id such as `7` may be a part of a token by chance.
  const withoutId = (rest: string, id: string) =>
    rest === id || looksGenerated(id) ? rest.replace(id, '') : rest;
  if (!looksGenerated(ids.reduce(withoutId, segment))) return undefined;
  const count = Math.min(MAX_SHOWN, Math.floor(segment.length / 4));
  return `…${[...segment.slice(-2 * count)].slice(-count).join('')}`;
}

export function pathTokensOf(context: Context): PathTokens {
  return (context.pathTokens ??= tokensIn(
    sentPathOf(context.req),
    attempt(() => routeParamsOf(context.req)) ?? [],
  ));
}

function tokensIn(path: string, params: readonly RouteParam[]): PathTokens {
  const ids = params
    .filter(({ name, isCertain }) => isCertain && NAME_OF_ID.test(name))
    .map(({ value }) => value);
  const secrets = params.filter(({ name }) => !NAME_OF_ID.test(name) && isSecretName(name));
  const quotes: PathTokens['quotes'] = new Map();
  const sentSegments = path.split('/');
  // Most paths have nothing but short words and ids.
  const isPlain = (sent: string) => sent.length < LONG || ids.includes(sent);
  if (secrets.length === 0 && sentSegments.every(isPlain)) return { secrets, ids, quotes };

  const add = (texts: string[], shown: string, isSecret = false) => {
    for (const text of new Set(texts)) once(quotes, keyAt(text, 0), () => []).push({ text, shown, isSecret });
  };

  const segments = new Map(sentSegments.map((sent) => [sent, decoded(sent)]));
  const isSecret = secretSegments(secrets, [...segments.values()]);
  // A message may quote only the part of a segment that the app has read, as that of `/feed/:code.ics` does.
  const parts = params.map(({ value }) => value);
  for (const [sent, segment] of segments) {
    // A secret without its slash is sought with the request's other secrets, which knows a short one from a coincidence.
    if (segment && isSecret(segment)) add([`/${sent}`, `/${segment}`], `/${REDACTED}`, true);
    else {
      const shown = endOfToken(segment, ids);
      if (!shown) continue;
      add([sent, segment, attempt(() => encodeURIComponent(segment)) ?? sent], shown);
      parts.push(...segment.split(/[^\w-]+/));
    }
  }
  const whole = new Set(segments.values());
  for (const part of new Set(parts)) {
    const shown = !whole.has(part) && !part.includes('/') && endOfToken(part, ids);
    if (shown) add([part], shown);
  }
  for (const list of quotes.values()) list.sort((first, second) => second.text.length - first.text.length);
  return { secrets, ids, quotes };
}

/** A parameter that is no whole segment is a part of one, as in `/pin-:pin`, or a wildcard for several. */
function secretSegments(secrets: readonly RouteParam[], segments: string[]): (segment: string) => boolean {
  const values = secrets.map(({ value }) => value);
  const partial = values.filter((value) => !segments.includes(value));
  const whole = new Set([...values, ...partial.flatMap((value) => value.split('/'))]);
  return (segment) => whole.has(segment) || partial.some((value) => segment.includes(value));
}

const keyAt = (text: string, at: number) => text.charCodeAt(at) * 0x4000 + text.charCodeAt(at + 1);

/** Reads the text once, however many segments there are. The client chooses both, so each comparison is paid for. */
function withoutQuotes(text: string, quotes: PathTokens['quotes'], onlySecrets: boolean, context: Context) {
  let [result, done] = ['', 0];
  for (let at = 0; at < text.length - 1; at = Math.max(at + 1, done)) {
    let found: { size: number; shown: string } | undefined;
    for (const quote of quotes.get(keyAt(text, at)) ?? []) {
      let size = 0;
      while (size < quote.text.length && text.charCodeAt(at + size) === quote.text.charCodeAt(size)) size++;
      if (!payForComparing(size < LONG ? size : size + COST_OF_LOOK, context)) return undefined;
      const shown = (quote.isSecret || !onlySecrets) && shownFor(quote, size, text, at);
      if (shown && size >= (found?.size ?? 0)) found = { size, shown };
    }
    if (!found) continue;
    result += text.slice(done, at) + found.shown;
    done = at + found.size;
  }
  return result + text.slice(done);
}

/** Gives what stands in the place of the `size` characters of a quote that the text has at `at`, if they count as that. */
function shownFor(quote: Quote, size: number, text: string, at: number): string | false {
  if (size === quote.text.length) return (!quote.isSecret || standsAlone(text, at, at + size)) && quote.shown;
  // A message may cut a token short. Another id that only starts alike goes on after the match.
  const isCut = size >= LONG && !quote.isSecret && !/\w/.test(text[at + size] ?? '');
  return isCut && looksGenerated(text.slice(at, at + size)) && '…';
}

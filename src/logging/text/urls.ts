// Takes the credentials and the query out of each URL in a text. No parser will do, because a password with a `/`, `#`
// or `?` in it is just what makes a URL invalid, and gets it quoted. Where a URL can be read two ways, more is taken out.
import { anyOf } from '../../values/pattern';

/** Matches from a `://` to the next space, or to the end of a string in JSON, as in `"://api:80","by":"ann"`. */
const URL_AFTER_SCHEME = /:\/\/(?:[^\s"]*(?="[\]}]{0,9},[[{]{0,9}\\?"[\w-]{1,64}(?:\\?":|:\/\/))|\S+)/g;

/** Matches what comes before a `://` that is a part of the password, as in `app:pa` or `app`. */
const ENDS_IN_PASSWORD = /^[^:/?#[]*:(?!\d{2,5}\W)|^[\w.%-]*$/;
/** Matches a host that has no port, so that no password can follow it. */
const HOST_ALONE = /^(?:\[[^\]]*\]|[^:/?#@"'`<>]*)(?=[/?#"'`<>]|$)/;
/** Matches a host and a port before a query, as in `db:5432/app?user=`. */
const PORT_AND_QUERY = /^(?:\[[^\]]*\]|[\w.-]+):\d{2,5}(?:\/[\w.~%+/-]*)?\?[\w.%[\]-]+=/;
/** Matches a host and a port that are unlike a user's name and the start of a password, as in `cdn.example:8443/`. */
const WEB_HOST_AND_PORT = /^(?:\[[^\]]*\]|localhost|[\w-]+\.[\w.-]+):\d{2,5}\//;
/** Matches the name of a service in a cluster, its port, and a path with an `@`, as in `minio:9000/logo@2x.png`. */
const SERVICE_AND_PATH = anyOf([
  /^[\w-]+:(?:80|443|\d{4,5})\/(?:[\w.~%+-]*\/[\w.~%+/-]*|[a-z\d._+-]*)@(?![\w.-]+:\d|localhost|\d+\.\d+\.\d+\.)/,
  /^[\w-]+:(?:80|443|\d{4,5})\/[\w.~%+-]*@\dx\b/,
]);
/** Matches an `@` and a host, before a query or a scope that has an `@` of its own, as in `@db/a?email=ann@`. */
const HOST_BEFORE_ANOTHER_AT =
  /@(?:[\w-]+(?:\.[\w.-]+(?::\d+)?|:\d+)(?:\/[\w.~%+/-]*)?(?:\?[\w.%[\]-]+=|\/@)|[\w-]+\/[\w.~%+/-]*\?[\w.%[\]-]+=)/;
/** Matches a token that stands for a user, with no password, and its host, as in `token@host/`. */
const TOKEN_AND_HOST = /^[\w.~%+-]+(?=@[\w.-]+\/)/;
/** Matches a `?` after what may be a host, as in `app:pw@db?` and `db:5432/a?`. */
const MAY_START_QUERY = /(?:^(?:\[[^\]]*\]|[\w.-]+):\d{2,5}|@[\w.:[\]-]+)(?:\/[^?@]*)?\?/;
/** Matches an `@` in a query that shows itself by its path or its next parameter, as in `/a?to=ann@` and `?to=ann@b&c=`. */
const QUERY_AROUND_AT = /^[^?]*\/[^?/]*\?[\w.%[\]-]+=|^[^?]*\?[\w.%[\]-]+=[^&]*&[\w.%[\]-]+=/;
/** Matches the `?` of a query, but not the one that ends a question such as `Did you mean 'https://a.example'?` */
const QUESTION_MARK = /(?<!["'`>])\?|\?(?!$)/;
/** Matches the quotation mark and the punctuation that end a sentence with a quoted URL. */
const CLOSING = /\\?["'`>][)\]}>"'`.,;:]{0,9}$/;

export function withoutUrlSecrets(text: string): string {
  return withoutUrlCredentials(text, withoutQuery);
}

/** `finish` gets what is left of each URL, from its `://` on. */
export function withoutUrlCredentials(text: string, finish = (url: string) => url): string {
  if (!text.includes('://')) return text;
  return text.replace(URL_AFTER_SCHEME, (url, at: number) =>
    finish(withoutAllCredentials(url, text.slice(Math.max(0, at - 5), at))),
  );
}

/** `urls` starts with a `://`, and may have more, as in a list of servers. `before` is the text before it. */
function withoutAllCredentials(urls: string, before: string): string {
  if (!urls.includes('@')) return urls;
  const parts = [before];
  let isInPassword = false;
  for (const part of urls.split('://').slice(1)) {
    if (isInPassword) parts[parts.length - 1] += `://${part}`;
    else parts.push(part);
    // A password may have a `://` in it too.
    isInPassword = !part.includes('@') && (isInPassword || ENDS_IN_PASSWORD.test(part));
  }
  const isWeb = (index: number) => /(?:http|ws)s?$/i.test(parts[index - 1]!.slice(-5));
  return parts.map((part, index) => (index === 0 ? '' : withoutCredentials(part, isWeb(index)))).join('://');
}

/** `url` is what follows a `://`. */
function withoutCredentials(url: string, isWeb: boolean): string {
  if (!url.includes('@') || HOST_ALONE.test(url) || PORT_AND_QUERY.test(url)) return url;
  if (isWeb && (WEB_HOST_AND_PORT.test(url) || SERVICE_AND_PATH.test(url))) return url;

  const end = endOfCredentials(url);
  // If that `@` may stand in the query, what follows it may be a value and not the host, so it goes too.
  const before = url.slice(0, end);
  const isInQuery = MAY_START_QUERY.test(before) || (before.includes('?') && QUERY_AROUND_AT.test(url));
  return `${isInQuery ? '…?' : '…'}${url.slice(end)}`;
}

/** Finds the `@` before the host. It is the last one, unless the URL shows that it goes on to a path or a query. */
function endOfCredentials(url: string): number {
  const token = TOKEN_AND_HOST.exec(url);
  if (token) return token[0].length;
  // A user's name may be an email address, so the search starts at the password.
  const colon = Math.max(0, url.indexOf(':'));
  const early = url.slice(colon).search(HOST_BEFORE_ANOTHER_AT);
  return early === -1 ? url.lastIndexOf('@') : colon + early;
}

function withoutQuery(url: string): string {
  const start = url.search(QUESTION_MARK);
  if (start === -1) return url;
  return `${url.slice(0, start)}?…${CLOSING.exec(url.slice(start).slice(-11))?.[0] ?? ''}`;
}

// Takes the credentials and the query out of each URL in a text. No parser will do, since a password with a `/`, `#`
// or `?` in it is just what makes a URL invalid, and gets it quoted.

/** A host, with or without a port, up to its path. */
const PLAIN_AUTHORITY = /^(?:\[[^\]]*\]|[^:/?#@\s"'`<>]*)(:\d+)?(?![^/?#\s"'`<>),;])/;
/** With a name like this, digits after the colon are a port, and not the start of a password. */
const WEB_HOST = /^(?:[\w-]+\.|localhost:|\[)/;

export function withoutUrlSecrets(text: string): string {
  if (!text.includes('://')) return text;
  return text
    .split('://')
    .map((part, index, parts) =>
      index === 0 ? part : withoutCredentials(part, /https?$/i.test(parts[index - 1]!.slice(-5))),
    )
    .join('://')
    .replace(/:\/\/[^\s"'`<>]+/g, (url) => url.replace(/\?.*/s, '?…'));
}

/** `rest` is what follows a `://`. Where it can be read two ways, more goes rather than less. */
function withoutCredentials(rest: string, isWeb: boolean): string {
  const run = /^\S*/.exec(rest)![0];
  if (!run.includes('@')) return rest;
  const plain = PLAIN_AUTHORITY.exec(run);
  if (plain && (!plain[1] || (isWeb && WEB_HOST.test(run)))) return rest;

  // An `@` in the query, in a later string or after a slash, as in `/@scope`, is the last thing to end them.
  const first = run.indexOf('@');
  const beforeQuery =
    run.slice(0, first) + /^[^"'`<>]*?(?=["'`<>]|\?[\w.%[\]-]+=|$)/.exec(run.slice(first))![0];
  let end = beforeQuery.lastIndexOf('@');
  while (end > first && beforeQuery[end - 1] === '/') end = beforeQuery.lastIndexOf('@', end - 1);

  const taken = run.slice(0, end);
  if (plain && /\/$|\?[\w.%[\]-]+=|["'`<>]/.test(taken)) return rest;
  // If it was in the query after all, the query goes on behind it.
  return `…${taken.includes('?') ? run.slice(end).replace(/&[^"'`<>]*/, '?') : run.slice(end)}${rest.slice(run.length)}`;
}

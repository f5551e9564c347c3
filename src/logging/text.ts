import { MAX_LOGGED } from '../libraries/text';
import { withoutUrlSecrets } from './urls';

/** Escapes line breaks and terminal codes, so that a user's text cannot forge a log line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Shortens a long text, and takes out the credentials and the queries of URLs, which HTTP clients quote. */
export function loggable(text: string): string {
  const safe = withoutUrlSecrets(text);
  if (safe.length <= MAX_LOGGED) return safe;
  // The end is kept too, because a stack has its frames there. A word at the cut goes, because it may be too little of
  // a secret to be found.
  const head = safe.slice(0, MAX_LOGGED / 2).replace(/(?<=\s)\S{1,16}$/, '');
  return `${head.trimEnd()} … ${safe.slice(-MAX_LOGGED / 2).replace(/^\S{0,16}\s/, '')}`;
}

const MAX_HEADLINE = 200;

/** Gives the first line of a message, cut after a word if it is long. */
export function headline(message: string): string {
  if (message.length <= MAX_HEADLINE && !message.includes('\n')) return message;
  const [line = ''] = message
    .trimStart()
    .slice(0, MAX_HEADLINE + 1)
    .split(/\r?\n/, 1);
  return line.length > MAX_HEADLINE
    ? `${line.slice(0, line.lastIndexOf(' ') > 0 ? line.lastIndexOf(' ') : MAX_HEADLINE)} …`
    : line;
}

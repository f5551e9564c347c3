// Gives a cleaned text the shape that a log entry needs.
import { MAX_LOGGED } from '../../values/limits';

const MAX_HEADLINE = 200;

/** Takes the middle out of a long text. The end is kept, because a stack has its frames there. */
export function shorten(text: string): string {
  if (text.length <= MAX_LOGGED) return text;
  // Each cut is moved to a space, if one is near.
  const head = text.slice(0, MAX_LOGGED / 2).replace(/(?<=\s)\S{1,16}$/, '');
  const tail = text.slice(-MAX_LOGGED / 2).replace(/^\S{0,16}\s/, '');
  return `${head.trimEnd()} … ${tail}`;
}

/** Gives the first line of a message, cut after a word if it is long. */
export function headline(message: string): string {
  if (message.length <= MAX_HEADLINE && !message.includes('\n')) return message;
  const start = message.trimStart().slice(0, MAX_HEADLINE + 1);
  const [line = ''] = start.split(/\r?\n/, 1);
  if (line.length <= MAX_HEADLINE) return line;
  return `${line.slice(0, line.lastIndexOf(' ') > 0 ? line.lastIndexOf(' ') : MAX_HEADLINE)} …`;
}

/** Escapes line breaks and terminal codes, so that a user's text cannot forge a log line. */
export function oneLine(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

import { readText } from './read';

const FRAME = '\n    at ';
/** Each ends in a position, which tells it from a line of text that starts the same. */
const FRAME_LINE = /^ {4}at .*(?::\d+|<anonymous>|\((?:native|index \d+|unknown location))\)?$/;

/** The frames of an error's stack, each after a line break, without its message or any text appended to it. */
export function framesOf(error: unknown): string {
  const stack = readText(error, 'stack') ?? '';
  const message = readText(error, 'message') ?? '';
  const at = stack.indexOf(message);
  const start = stack.indexOf(FRAME, at === -1 ? 0 : at + message.length);
  if (start === -1) return '';
  const lines = stack.slice(start + 1).split('\n');
  return lines.map((line) => (FRAME_LINE.test(line) ? `\n${line}` : '')).join('');
}

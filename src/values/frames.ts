import { readText } from './read';

const FRAME = '\n    at ';
/** Matches a stack frame. Each ends in a position, which tells it from a line of text that starts the same. */
const FRAME_LINE = /^ {4}at .*(?::\d+|<anonymous>|\((?:native|index \d+|unknown location))\)?$/;

export function isFrame(line: string): boolean {
  return FRAME_LINE.test(line);
}

/** Finds where the first frame after the message begins, or else the end of the stack. */
export function startOfFrames(stack: string, message: string): number {
  const at = stack.indexOf(message);
  const start = stack.indexOf(FRAME, at === -1 ? 0 : at + message.length);
  return start === -1 ? stack.length : start;
}

/** Gives the frames of an error's stack, each after a line break, without its message or any text appended to it. */
export function framesOf(error: unknown): string {
  const stack = readText(error, 'stack') ?? '';
  const lines = stack.slice(startOfFrames(stack, readText(error, 'message') ?? '') + 1).split('\n');
  return lines.map((line) => (isFrame(line) ? `\n${line}` : '')).join('');
}

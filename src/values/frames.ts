// Takes a stack apart.
import { find } from './find';
import { readText } from './read';

const FRAME = '\n    at ';
/** Matches a run of frames. Each ends in a position, which tells it from a line of text that starts the same. */
const FRAMES = /((?:\n {4}at .*(?::\d+|<anonymous>|\((?:native|index \d+|unknown location))\)?(?![^\n]))+)/;
/** Matches the error's name at the start of a stack, such as `TypeError [ERR_INVALID_URL]: `. */
const NAME = /^[\w$]{1,100}(?: \[\w{1,100}\])?(?:: |:?$)/;
/** A stack has a few runs of frames at most. It has more only if a client's text poses as frames. */
const MAX_PARTS = 200;

export interface Heading {
  /** The error's name, with the colon after it. */
  readonly lead: string;
  /** The message that the error had when its stack was first read. */
  readonly text: string;
}

const ONLY_FRAMES = new RegExp(`${FRAMES.source}$`, 'y');

/** Gives the frames of a stack that has nothing else but this first line. Nearly every stack is like that. */
export function onlyFramesAfter(heading: string, stack: string): string | undefined {
  ONLY_FRAMES.lastIndex = heading.length;
  return stack.slice(0, heading.length) === heading && ONLY_FRAMES.test(stack)
    ? stack.slice(heading.length)
    : undefined;
}

/** Gives what a stack has before its first frame. */
export function headingOf(stack: string, message: string, name: string | undefined): Heading {
  const heading = stack.slice(0, startOfFrames(stack, message));
  if (heading === message) return { lead: '', text: message };
  const lead = NAME.exec(heading)?.[0] ?? (name && heading.startsWith(`${name}: `) ? `${name}: ` : '');
  return { lead, text: heading.slice(lead.length) };
}

/** Gives the message that an error had before the app replaced it, as far as its stack tells. */
export function firstMessageOf(error: unknown): string {
  const message = readText(error, 'message') ?? '';
  return headingOf(readText(error, 'stack') ?? '', message, readText(error, 'name')).text;
}

/** Splits what follows a stack's heading. The parts are text and frames in turn, and each starts with a line break. */
export function partsAfter(stack: string, { lead, text }: Heading): string[] {
  return stack.slice(lead.length + text.length).split(FRAMES, MAX_PARTS);
}

/** Finds where the first frame after the message begins, or else the end of the stack. */
function startOfFrames(stack: string, message: string): number {
  const at = find(stack, message) ?? -1;
  // A message that is found only after the first frame is a part of an appended text, or of a frame.
  const first = stack.indexOf(FRAME);
  const start = at === -1 || at > first ? first : stack.indexOf(FRAME, at + message.length);
  return start === -1 ? stack.length : start;
}

/** Gives the frames of an error's stack, each after a line break, without its message or any text appended to it. */
export function framesOf(error: unknown): string {
  const stack = readText(error, 'stack') ?? '';
  const parts = partsAfter(stack, headingOf(stack, readText(error, 'message') ?? '', undefined));
  return parts.filter((_, index) => index % 2 === 1).join('');
}

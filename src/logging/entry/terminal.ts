// Writes records as readable lines, for a person who is watching a terminal.
import { format } from 'node:util';
import type { Level } from '../../types/config';
import { attempt, type Members } from '../../values/read';
import { factLines, SafeError } from '../copy/safe-error';
import { writeEntry } from './stdout';
import { oneLine } from '../text/shorten';

const COLOURS: Record<Level, number> = { silly: 90, debug: 90, info: 36, warn: 33, error: 31 };

/** Matches a stack frame in Node or in a dependency. */
const FOREIGN_FRAME = /^\s+at .*(?:node:|node_modules)/;

export function isWatched(): boolean {
  return process.stdout.isTTY && process.env.NODE_ENV !== 'production';
}

const paint = (colour: number, text: string) =>
  process.stdout.hasColors?.() ? `\u001b[${colour}m${text}\u001b[0m` : text;

function writeLines(level: Level, text: string, details: string[]): void {
  // The frames of Node and of dependencies are dimmed, so that the app's own stand out.
  const indented = details.map((line) => `  ${FOREIGN_FRAME.test(line) ? paint(90, line) : line}\n`);
  const lines = `${paint(COLOURS[level], level.toUpperCase())} ${text}\n${indented.join('')}`;
  writeEntry((lost) => (lost > 0 ? `${lines}  lostEntries: ${lost}\n` : lines));
}

function detailsOf(text: string, fields: Members): string[] {
  // A request's first line starts with these fields. A job may have fields of the same names, and those are listed.
  const shown = new Set(['err']);
  let start = '';
  for (const key of ['method', 'path', 'status']) {
    const longer = `${start}${String(fields[key])} `;
    if (!`${text} `.startsWith(longer)) continue;
    start = longer;
    shown.add(key);
  }
  return [
    ...factLines(fields, shown),
    ...(fields.err instanceof SafeError ? fields.err.toString().split('\n') : []),
  ];
}

/** The log for a terminal. A 4xx that a client caused is one line. */
export const terminal = {
  record: (level: Level, text: string, fields: Members): void =>
    attempt(() => writeLines(level, text, level === 'debug' ? [] : detailsOf(text, fields))),
  print: (level: Level, args: unknown[]): void =>
    attempt(() => {
      const [first = '', ...rest] = format(...args)
        .split('\n')
        .map(oneLine);
      writeLines(level, first, rest);
    }),
};

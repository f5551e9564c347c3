// Keeps a snapshot of the `code` that each error of the corpus is answered with, because clients switch on it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { REQUESTS } from '../support/corpus/requests.mjs';

const SNAPSHOT = join(import.meta.dirname, 'codes.txt');
const [PLAINEST_REQUEST] = Object.keys(REQUESTS);

/** Gives a line for each error. It counts the wrappings and options that lead to each status and code. */
export function codeCounter() {
  const counts = new Map();
  return {
    add({ entry: { name }, request }, { status, body: { code } }) {
      if (code === undefined || request !== PLAINEST_REQUEST) return;
      const own = counts.get(name) ?? counts.set(name, {}).get(name);
      own[`${status} ${code}`] = (own[`${status} ${code}`] ?? 0) + 1;
    },
    lines() {
      const listed = (own) => Object.entries(own).map(([reply, count]) => `${reply} (${count})`);
      return new Map([...counts].map(([name, own]) => [name, listed(own).sort().join(', ')]));
    },
  };
}

/** The errors that cannot be made on this machine keep their lines. */
export function checkCodes(found) {
  // The snapshot has each distinct line once, with the errors that give it indented below.
  const groups = readFileSync(SNAPSHOT, 'utf8')
    .trimEnd()
    .split(/\n(?! )/)
    .map((group) => group.split('\n  '));
  let stored = new Map(groups.flatMap(([line, ...names]) => names.map((name) => [name, line])));
  if (process.env.UPDATE_HARMS) {
    stored = new Map([...stored, ...found]);
    const namesOf = (line) => [...stored.keys()].filter((name) => stored.get(name) === line).sort();
    const lines = [...new Set(stored.values())].sort();
    writeFileSync(SNAPSHOT, lines.map((line) => `${[line, ...namesOf(line)].join('\n  ')}\n`).join(''));
  }
  const changed = [...found].filter(([name, line]) => stored.get(name) !== line);
  expect
    .soft(
      changed.map(([name, is]) => ({ name, was: stored.get(name), is })),
      'changed codes',
    )
    .toEqual([]);
}

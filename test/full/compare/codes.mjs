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
  const rows = readFileSync(SNAPSHOT, 'utf8').split('\n').filter(Boolean);
  let stored = new Map(rows.map((row) => row.split(' => ')));
  if (process.env.UPDATE_HARMS) {
    stored = new Map([...stored, ...found]);
    writeFileSync(
      SNAPSHOT,
      [...stored]
        .map((row) => `${row.join(' => ')}\n`)
        .sort()
        .join(''),
    );
  }
  const changed = [...found].filter(([name, line]) => stored.get(name) !== line);
  expect
    .soft(
      changed.map(([name, is]) => ({ name, was: stored.get(name), is })),
      'changed codes',
    )
    .toEqual([]);
}

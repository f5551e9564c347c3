// The libraries that the tests load are the ones that the manual says are tested.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { VERSION } from 'openai/version';
import { expect, it } from 'vitest';
import { newest } from '../support/newest.mjs';

const require = createRequire(import.meta.url);
const [usual, newer] = ['../package.json', './newest/package.json'].map(
  (file) => require(file).devDependencies,
);
const majorOf = (version) => /0\.\d+|\d+/.exec(version)[0];
const wanted = (name) => majorOf((newest ? newer : usual)[name]);

it('gives the tests, and the peers of other libraries, the major of this run', () => {
  expect(majorOf(VERSION)).toBe(wanted('openai'));
  expect(majorOf(createRequire(require.resolve('@apollo/server'))('graphql').version)).toBe(
    wanted('graphql'),
  );
  expect(majorOf(createRequire(require.resolve('knex'))('better-sqlite3/package.json').version)).toBe(
    wanted('better-sqlite3'),
  );
});

it('has the tested majors of each package in the lists of docs/presets.md', () => {
  const lists = readFileSync('docs/presets.md', 'utf8')
    .match(/^`(?:pg|axios)` \d[^]*?\.\n\n/gm)
    .join('');
  const rows = [...lists.matchAll(/`([@\w/.-]+)` ((?:0\.)?\d+(?: and (?:0\.)?\d+)*)/g)];
  expect(rows.length).toBeGreaterThan(40);
  for (const [, name, listed] of rows) {
    const aliases = Object.values(usual).filter((range) => range.startsWith(`npm:${name}@`));
    const ranges = [...aliases.map((alias) => alias.split('@').at(-1)), usual[name], newer[name]].filter(
      Boolean,
    );
    expect(listed, name).toBe([...new Set(ranges.map(majorOf))].join(' and '));
  }
});

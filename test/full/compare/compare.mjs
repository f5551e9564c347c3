// Prints how the working tree differs from one other build. `run.mjs` starts it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it } from 'vitest';
import { corpus, inputsOf, unusualIn } from '../support/corpus/corpus.mjs';
import { LIBRARY_SET } from '../support/newest.mjs';
import { guardConnections } from '../support/sdks.mjs';
import { collector } from './collector.mjs';
import { changesBetween } from './differences.mjs';
import { releaseIn } from './release.mjs';
import { SCENES } from './scenes.mjs';

it('compares', { timeout: 1_800_000 }, async () => {
  const strayed = guardConnections();
  const { commit, folder, reports, word } = inject('compare');
  const releases = [releaseIn(folder), releaseIn(process.cwd())];
  const differences = collector();
  let count = 0;

  const entries = await corpus();
  for (const entry of entries) {
    for (const input of inputsOf(entry)) {
      const [before, after] = releases.map(({ answer }) => answer(input));
      differences.add(entry.name, unusualIn(input), changesBetween(before, after));
      count++;
    }
  }

  for (const [name, play] of Object.entries(SCENES)) {
    const outcomes = [];
    for (const { classes, outcome } of releases) outcomes.push(outcome(await play(classes['no options'])));
    differences.add(name, [], changesBetween(...outcomes));
  }

  expect(strayed).toEqual([]);
  const total = `${differences.found.size} distinct differences, in ${count} inputs made from ${entries.length} errors`;
  writeFileSync(
    join(reports, LIBRARY_SET),
    `From ${commit} to the working tree\n\n${differences.report(word)}\n\n${total}`,
  );
});

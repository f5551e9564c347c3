// Fails if the working tree does an input a harm that one of the releases spared it. `run.mjs` starts it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it } from 'vitest';
import { corpus, inputsOf, unusualIn } from '../support/corpus/corpus.mjs';
import { LIBRARY_SET } from '../support/newest.mjs';
import { guardConnections } from '../support/sdks.mjs';
import { collector } from './collector.mjs';
import { EXCEPTIONS } from './exceptions.mjs';
import { harmsOf } from './harms.mjs';
import { releaseIn } from './release.mjs';

it('does no harm that a release spared', { timeout: 1_800_000 }, async () => {
  const strayed = guardConnections();
  const { builds, reports } = inject('compare');
  const releases = builds.map(({ name, folder }) => ({ name, ...releaseIn(folder) }));
  const tree = releaseIn(process.cwd());
  const [worse, excepted] = [collector(), new Map(EXCEPTIONS.map((exception) => [exception, 0]))];
  let count = 0;

  const entries = await corpus();
  for (const input of entries.flatMap(inputsOf)) {
    count++;
    const harms = harmsOf(input, tree.answer(input));
    // Most inputs come to no harm, and for those the releases need not be run.
    if (harms.length === 0) continue;
    const earlier = releases.flatMap(({ name, answer }) => {
      const outcome = answer(input);
      return outcome ? { name, harms: harmsOf(input, outcome) } : [];
    });

    for (const { harm, text } of harms) {
      const isSame = (each) => each.harm === harm && each.text === text;
      const spared = earlier.filter((release) => !release.harms.some(isSame)).map(({ name }) => name);
      if (spared.length === 0) continue;
      const exception = EXCEPTIONS.find((each) => each.harm === harm && each.covers(input));
      if (exception) excepted.set(exception, excepted.get(exception) + 1);
      else
        worse.add(input.entry.name, unusualIn(input), [[`${harm}, but not in ${spared.join(', ')}`, text]]);
    }
  }

  const exceptions = [...excepted].map(([{ reason }, inputs]) => `    ${reason} (${inputs})`);
  const names = releases.map(({ name }) => name).join(', ');
  writeFileSync(
    join(reports, LIBRARY_SET),
    [
      `The working tree against ${names}, in ${count} inputs made from ${entries.length} errors`,
      `Exceptions, with the number of inputs that each covers:\n${exceptions.join('\n')}`,
      worse.report('.') || 'No other input suffers a harm that a release spared it.',
    ].join('\n\n'),
  );
  expect(strayed).toEqual([]);
  expect(count).toBeGreaterThan(0);
  expect([...worse.found.keys()]).toEqual([]);
});

// Runs two builds over the corpus. `run.mjs` starts it.
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, inject, it } from 'vitest';
import { ownErrors } from '../support/corpus/own-errors.mjs';
import { realErrors } from '../support/corpus/real-errors.mjs';
import { REQUESTS } from '../support/corpus/requests.mjs';
import { withWrapped, WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { guardConnections } from '../support/sdks.mjs';
import { changesBetween, collector } from './differences.mjs';
import { CONFIGS, releaseIn } from './release.mjs';
import { SCENES } from './scenes.mjs';

const AXES = [WRAPPINGS, REQUESTS, CONFIGS].map(Object.keys);
const unusual = (input) => input.filter((value, axis) => value !== AXES[axis][0]);
/** The first of each axis is the plainest, and an input is as large as the number of others that it has. */
const INPUTS = AXES.reduce(
  (inputs, axis) => inputs.flatMap((input) => axis.map((value) => [...input, value])),
  [[]],
).sort((first, second) => unusual(first).length - unusual(second).length);

/** Every wrapping and every request under every configuration, and a seeded sample of wrappings with requests. */
function inputsFor(seed) {
  const isMixed = ([wrapping, request]) => wrapping !== AXES[0][0] && request !== AXES[1][0];
  const sample = fc.sample(fc.constantFrom(...INPUTS.filter(isMixed)), { seed, numRuns: 40 });
  return INPUTS.filter((input) => !isMixed(input) || sample.includes(input));
}

it('compares', { timeout: 900_000 }, async () => {
  const strayed = guardConnections();
  const { folder, report, word } = inject('compare');
  const releases = [releaseIn(folder), releaseIn(process.cwd())];
  const differences = collector();
  let count = 0;

  const errors = [...ownErrors(), ...(await realErrors())];
  for (const [index, { name, error }] of errors.entries()) {
    for (const input of inputsFor(index)) {
      const [wrapping, request, config] = input;
      const [before, after] = releases.map(
        ({ classes: { [config]: ErrorHandler }, answer }) =>
          ErrorHandler &&
          withWrapped(WRAPPINGS[wrapping], error, ErrorHandler, (thrown) =>
            answer(ErrorHandler, thrown, REQUESTS[request](error)),
          ),
      );
      if (!before || !after) continue;
      differences.add(name, unusual(input), changesBetween(before, after));
      count++;
    }
  }

  for (const [name, play] of Object.entries(SCENES)) {
    const outcomes = [];
    for (const { classes, outcome } of releases) outcomes.push(outcome(await play(classes['no options'])));
    differences.add(name, [], changesBetween(...outcomes));
  }

  expect(strayed).toEqual([]);
  writeFileSync(report, `${differences.report(word)}, in ${count} inputs made from ${errors.length} errors`);
});

// Fails if the working tree does an input a harm that one of the releases spared it. `run.mjs` starts it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it } from 'vitest';
import { corpus, inputsOf, unusualIn } from '../support/corpus/corpus.mjs';
import { LIBRARY_SET } from '../support/newest.mjs';
import { REQUESTS } from '../support/corpus/requests.mjs';
import { guardConnections } from '../support/sdks.mjs';
import { collector } from './collector.mjs';
import { CORRECTED_CODES } from './corrected-codes.mjs';
import { HARMS, harmsOf, hasOtherCode } from './harms.mjs';
import { limitOf, LIMITS } from './limits.mjs';
import { releaseIn } from './release.mjs';

const EXCEPTIONS = [...LIMITS.flatMap(({ exceptions = [] }) => exceptions), ...CORRECTED_CODES];
const [PLAINEST_REQUEST] = Object.keys(REQUESTS);

/** Lists the harms in `outcome` that one of the `earlier` outcomes does not have. */
function newHarms(input, outcome, earlier) {
  const harms = harmsOf(input, outcome);
  // Most inputs come to no harm, and for those the releases need not be run.
  const before = harms.length > 0 ? earlier().map((each) => [each.release, harmsOf(input, each)]) : [];
  return harms.map(({ harm, text }) => {
    const found = { ...input, harm, name: input.entry.name };
    const isSame = (each) => each.harm === harm && each.text === text;
    const spared = before.filter(([, harms]) => !harms.some(isSame)).map(([release]) => release);
    const exception = limitOf(found)?.exceptions?.find(({ only }) => only?.(found) ?? true);
    return { harm, text, spared, exception };
  });
}

/** Lists each release that sent another `code`. A code does not depend on the request, so one request is enough. */
function changedCodes(input, outcome, earlier) {
  const is = outcome.body.code;
  if (is === undefined || input.request !== PLAINEST_REQUEST) return [];
  const sent = Object.fromEntries(earlier().map(({ release, body }) => [release, body.code]));
  return earlier()
    .filter((before) => hasOtherCode(before, outcome))
    .map(({ release, body: { code: was } }) => ({
      harm: HARMS.codeChanged,
      text: `${was} -> ${is}`,
      spared: [release],
      exception: CORRECTED_CODES.find(({ covers }) => covers({ ...input, release, is, sent })),
    }));
}

it('does no harm that a release spared', { timeout: 3_600_000 }, async () => {
  const strayed = guardConnections();
  const { builds, reports } = inject('compare');
  const releases = builds.map(({ name, folder }) => ({ name, ...releaseIn(folder) }));
  const tree = releaseIn(process.cwd());
  const [worse, excepted] = [collector(), new Map(EXCEPTIONS.map((exception) => [exception, 0]))];
  let count = 0;

  const entries = await corpus();
  for (const input of entries.flatMap(inputsOf)) {
    count++;
    const outcome = tree.answer(input);
    let outcomes;
    const earlier = () =>
      (outcomes ??= releases.flatMap(({ name, answer }) => {
        const before = answer(input);
        return before ? { release: name, ...before } : [];
      }));

    const findings = [...newHarms(input, outcome, earlier), ...changedCodes(input, outcome, earlier)];
    for (const { harm, text, spared, exception } of findings) {
      if (spared.length === 0) continue;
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

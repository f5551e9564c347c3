// Holds the working tree to the list of the harms that remain, and to the snapshot of its codes. With `UPDATE_HARMS=1`, it
// writes both anew.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpus, inputsOf } from '../support/corpus/corpus.mjs';
import { newest } from '../support/newest.mjs';
import { available } from '../support/databases.mjs';
import { guardConnections, SKIPPED_SDKS } from '../support/sdks.mjs';
import { checkCodes, codeCounter } from './codes.mjs';
import { HARMS, harmsOf } from './harms.mjs';
import { limitOf, LIMITS } from './limits.mjs';
import { releaseIn } from './release.mjs';
import { keyOf, LIST, NEWEST_LIST, readHarms, writeHarms } from './remaining.mjs';

it('does the corpus just the harms that are on the list', { timeout: 1_800_000 }, async () => {
  const strayed = guardConnections();
  const { answer } = releaseIn(process.cwd());
  const entries = await corpus();
  expect(strayed).toEqual([]);
  expect(new Set(entries.map(({ name }) => name)).size).toBe(entries.length);
  expect(entries.map(({ from }) => from)).toEqual(
    expect.arrayContaining(['app', 'service', 'system', 'other']),
  );

  const [found, codes] = [new Map(), codeCounter()];
  for (const entry of entries) {
    const inputs = inputsOf(entry);
    expect(inputs.length, entry.name).toBeGreaterThan(100);
    for (const input of inputs) {
      const outcome = answer(input);
      codes.add(input, outcome);
      for (const { harm, text } of harmsOf(input, outcome)) {
        const each = { harm, text, name: entry.name, wrapping: input.wrapping, config: input.config };
        found.set(keyOf(each), { kind: limitOf(each)?.kind, ...each });
      }
    }
  }
  if (!newest) checkCodes(codes.lines());

  const notIn = (list, harms) => {
    const listed = new Set(readHarms(list).map(keyOf));
    return harms.filter((each) => !listed.has(keyOf(each)));
  };
  const [list, harms] = newest
    ? [NEWEST_LIST, notIn(LIST, [...found.values()])]
    : [LIST, [...found.values()]];
  // The errors of a server or an SDK that cannot run here are not judged, and keep their place on the list.
  const names = new Set(entries.map(({ name }) => name));
  const isWhole = Object.values(available).every(Boolean) && Object.keys(SKIPPED_SDKS).length === 0;
  const isJudged = ({ name }) => isWhole || names.has(name);
  if (process.env.UPDATE_HARMS)
    writeHarms(list, [
      ...harms.filter(({ kind }) => kind),
      ...readHarms(list).filter((each) => !isJudged(each)),
    ]);
  expect.soft(notIn(list, harms).map(keyOf), 'harms that are not on the list').toEqual([]);

  // A harm that stayed on the list after its fix could come back unnoticed.
  const fixed = readHarms(list).filter((each) => isJudged(each) && !found.has(keyOf(each)));
  expect(fixed.map(keyOf), 'listed harms that no longer occur').toEqual([]);
});

it.each(LIMITS)('has the limit in $page: $kind', ({ kind, page, said }) => {
  expect(readFileSync(page, 'utf8').replace(/\s+/g, ' ')).toContain(said);
  expect(readHarms(LIST).some((each) => each.kind === kind)).toBe(true);
});

it.each(LIMITS)('excuses only the harms that it was seen to do: $kind', ({ kind, covers }) => {
  const listed = [LIST, NEWEST_LIST].flatMap(readHarms).filter((each) => each.kind === kind);
  const others = Object.values(HARMS).filter((harm) => !listed.some((each) => each.harm === harm));
  expect(others.filter((harm) => listed.some((each) => covers({ ...each, harm })))).toEqual([]);
});

it('lists no harm under a limit that does not cover it', () => {
  const isCovered = (each) => limitOf(each)?.kind === each.kind;
  expect([LIST, NEWEST_LIST].flatMap(readHarms).filter((each) => !isCovered(each))).toEqual([]);
});

// The list means something only if each harm can be seen.
const ENTRY = { from: 'service', error: new Error('Bad key'), planted: ['k3y'], sent: 401, answer: 502 };
const OWN = {
  from: 'app',
  error: new Error('No order'),
  status: 404,
  words: 'No order',
  keeps: ['No order'],
};
const outcome = (status, message, level, text) => ({
  status,
  headers: {},
  body: { message },
  records: [{ level, text }],
});

it.each([
  [[], ENTRY, outcome(502, 'upstream_error', 'error', 'Bad key')],
  [[], OWN, outcome(404, 'No order', 'debug', 'No order')],
  [['valueLogged', 'valueLogged'], ENTRY, outcome(502, 'upstream_error', 'error', 'Bad key k3y')],
  [['valueLogged'], { ...OWN, planted: ['k3y'] }, outcome(404, 'No order', 'debug', 'No order k3y')],
  [['textSent'], ENTRY, outcome(502, 'Bad key', 'error', 'Bad key')],
  [['statusRelayed', 'notAnswered'], ENTRY, outcome(401, 'unauthorized', 'debug', '')],
  [['reasonMissing'], ENTRY, outcome(502, 'upstream_error', 'debug', 'Bad key')],
  [['reasonMissing'], { ...ENTRY, reason: /503/ }, outcome(502, 'upstream_error', 'error', 'Failed')],
  [['statusLost'], OWN, outcome(500, 'unexpected_error', 'error', 'No order')],
  [['wordsReplaced'], OWN, outcome(404, 'not_found', 'debug', 'No order')],
  [['textRemoved'], OWN, outcome(404, 'No order', 'debug', 'No [redacted]')],
])('sees the harms %j', (harms, entry, given) => {
  expect(
    harmsOf({ entry, wrapping: 'as it is', config: 'every preset' }, given).map(({ harm }) => harm),
  ).toEqual(harms.map((key) => HARMS[key]));
});

it('sees a second secret beside one that is on the list', () => {
  const listed = readHarms(LIST);
  const known = listed.find(({ harm, config }) => harm === HARMS.valueLogged && config === 'no options');
  const entry = { ...OWN, planted: [known.text.split(',')[0]] };
  const newIn = (text) =>
    harmsOf({ entry, ...known }, outcome(400, 'No order', 'debug', text))
      .filter(({ harm }) => harm === HARMS.valueLogged)
      .filter((each) => !listed.map(keyOf).includes(keyOf({ ...known, ...each })));
  expect(newIn(entry.planted[0])).toEqual([]);
  expect(newIn(`${entry.planted[0]} hunter2`)).toEqual([{ harm: HARMS.valueLogged, text: 'hunter2' }]);
});

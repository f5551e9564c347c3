// The corpus: errors, each in every wrapping, with requests and options. An entry has a `name`, the `error`, and
// labels that say what is true of it. The labels are model-labelled, from how each error was provoked.
//
// from      whose words it has: 'app', 'database', 'service', 'system' or 'other'
// planted   the secrets and submitted values in it, which no log entry may have
// sent      the status that another server sent, which no client may get
// status    the status that the app or its middleware gave it
// words     the app's own message, which the client must get
// answer    the status that a preset must give it
// reason    if the server failed: a pattern for what an entry at `warn` or above must say
// keeps     harmless texts in its message, which the log must keep
// carried   the part of the request that its message quotes
import fc from 'fast-check';
import { CONFIGS } from './configs.mjs';
import { ownErrors } from './own-errors.mjs';
import { realErrors } from './real-errors.mjs';
import { REQUESTS } from './requests.mjs';
import { WRAPPINGS } from './wrappings.mjs';

const [wrappings, requests, configs] = [WRAPPINGS, REQUESTS, CONFIGS].map(Object.keys);
const PLAINEST = [wrappings[0], requests[0], configs[0]];
const MIXED_SAMPLES = 20;

/** How an input differs from the plainest, which has the first value of each axis. */
export function unusualIn({ wrapping, request, config }) {
  return [wrapping, request, config].filter((value) => !PLAINEST.includes(value));
}

const MIXES = wrappings
  .flatMap((wrapping) =>
    requests.flatMap((request) => configs.map((config) => ({ wrapping, request, config }))),
  )
  .sort((first, second) => unusualIn(first).length - unusualIn(second).length);
const isMixed = ({ wrapping, request }) => wrapping !== wrappings[0] && request !== requests[0];

/** Seeded by the name, so that an entry has the same inputs whichever others there are. */
function sampleFor(name) {
  const seed = [...name].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) | 0, 0);
  return fc.sample(fc.noBias(fc.constantFrom(...MIXES.filter(isMixed))), { seed, numRuns: MIXED_SAMPLES });
}

/** Every wrapping and every request under all options, and a sample of wrappings with requests. Smallest first. */
export function inputsOf(entry) {
  const sample = new Set(sampleFor(entry.name));
  return MIXES.filter(
    (mix) => (!isMixed(mix) || sample.has(mix)) && WRAPPINGS[mix.wrapping].fits(entry.error),
  ).map((mix) => ({ entry, ...mix }));
}

export function requestOf({ entry: { error, carried }, request }) {
  const req = REQUESTS[request](error);
  for (const part in carried) req[part] = { ...req[part], ...carried[part] };
  return req;
}

/** Call it inside a test, which owns the servers that it starts. */
export async function corpus() {
  return [...ownErrors(), ...(await realErrors())];
}

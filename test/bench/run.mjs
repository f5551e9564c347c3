// `npm run bench`, or `npm run bench -- http` for the sections whose name has that word.
import { fork } from 'node:child_process';
import { cpus } from 'node:os';
import { requestRate } from './load.mjs';

const OURS = 'error-negotiator';
const PEERS = [
  '@grupojaque/error-handler-js',
  'strong-error-handler',
  'api-error-handler',
  "Express's default",
];
const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
const FORMATS = ['json', 'problem', 'html'];

function start(job) {
  const child = fork(new URL('worker.js', import.meta.url), [JSON.stringify(job)], {
    // A process that waits for its turn looks idle to V8, which would discard its optimised code.
    execArgv: ['--expose-gc', '--no-memory-reducer'],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  child.on('exit', (code) => code && process.exit(code));
  const ask = (...message) => new Promise((resolve) => child.once('message', resolve).send(message));
  return { ask, stop: () => child.disconnect() };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const inProcess = {
  lives: 5,
  rounds: 31,
  warmUpRounds: 20,
  ms: 25,
  prepare: (worker) => (ms) => worker.ask('rate', ms),
};
const overHttp = {
  lives: 5,
  rounds: 31,
  warmUpRounds: 45,
  ms: 80,
  async prepare(worker) {
    const port = await worker.ask('listen');
    return (ms) => requestRate(port, ms);
  },
};

/** Interleaved rounds, over several lives of each process: no two get the same optimised code. */
async function compare({ lives, rounds, warmUpRounds, ms, prepare }, jobs) {
  const rates = jobs.map(() => []);
  for (let life = 0; life < lives; life++) {
    const workers = jobs.map(start);
    const meters = await Promise.all(workers.map(prepare));
    for (let round = 0; round < warmUpRounds + rounds; round++) {
      for (let turn = 0; turn < jobs.length; turn++) {
        const index = (round + turn) % jobs.length;
        const rate = await meters[index](ms);
        if (round >= warmUpRounds) rates[index].push(rate);
      }
    }
    for (const worker of workers) worker.stop();
  }
  for (const [index, job] of jobs.entries()) {
    const rate = median(rates[index]);
    const figures = [
      `${Math.round(rate).toLocaleString('en')}/s`,
      `${(1e6 / rate).toFixed(1)} µs`,
      `${(median(rates[0]) / rate).toFixed(2)}x`,
    ];
    console.log(
      `  ${(job.label ?? job.subject).padEnd(36)}${figures.map((text) => text.padStart(12)).join('')}`,
    );
  }
}

const ours = (variant, options) => ({
  subject: OURS,
  label: `${OURS}${variant && `, ${variant}`}`,
  ...options,
});
const peers = (options, names = PEERS) => names.map((subject) => ({ subject, ...options }));

const SECTIONS = {
  '404 in process': () =>
    compare(inProcess, [
      ours(''),
      ours('all presets', { allPresets: true }),
      ours('problem', { formats: FORMATS, accept: 'application/problem+json' }),
      ...peers(),
    ]),

  '404 page in process': () =>
    compare(inProcess, [
      ours('html', { formats: FORMATS, accept: BROWSER }),
      ...peers({ accept: BROWSER }, ['strong-error-handler', "Express's default"]),
    ]),

  '500 logged by pino': () => {
    const work = { bug: true, pino: true };
    return compare(inProcess, [
      ours('', work),
      ours('all presets', { ...work, allPresets: true }),
      ...peers(work),
    ]);
  },

  '404 over http': () =>
    compare(overHttp, [
      ours('middleware'),
      ours('negotiate', { inRoute: true }),
      { label: 'a route that writes it by hand' },
      { label: 'the same with ETags off', etag: false },
      { subject: 'a bare error middleware' },
      ...peers(),
    ]),

  'field errors': () =>
    compare(
      inProcess,
      [100, 250, 500, 1000].map((fields) => ours(`${fields} fields`, { fields })),
    ),

  async memory() {
    const worker = start(ours(''));
    for (let count = 200_000; count <= 1_000_000; count += 200_000) {
      const heap = await worker.ask('heapAfter', 200_000);
      console.log(
        `  heap after ${count.toLocaleString('en').padStart(9)} errors: ${(heap / 2 ** 20).toFixed(2)} MiB`,
      );
    }
    worker.stop();
  },
};

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
console.log("Medians. The last column is the first row's rate divided by this row's.");
for (const [name, measure] of Object.entries(SECTIONS)) {
  if (!name.includes(process.argv[2] ?? '')) continue;
  console.log(`\n${name}`);
  await measure();
}

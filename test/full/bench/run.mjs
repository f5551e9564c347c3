// `npm run bench`, or `npm run bench -- pino` for the sections whose name has that word.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { COSTLY, unitBody } from '../../support/costly.js';
import { ORDINARY, requestRate } from './load.mjs';

const OURS = 'error-negotiator';
const PEERS = [
  '@grupojaque/error-handler-js',
  'strong-error-handler',
  'api-error-handler',
  "Express's default",
];
const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8';
const FORMATS = ['json', 'problem', 'html'];

// The cores of a virtual machine differ in speed, so all subjects get the same one where that can be arranged.
const PIN = ['taskset', '-c', '0'];
const [COMMAND, ...LEAD] = [
  ...(spawnSync(PIN[0], [...PIN.slice(1), 'true']).status === 0 ? PIN : []),
  process.execPath,
];
const script = (name) => fileURLToPath(new URL(name, import.meta.url));

function start(job) {
  // A process that waits for its turn looks idle to V8, which would discard its optimised code.
  const child = spawn(
    COMMAND,
    [...LEAD, '--expose-gc', '--no-memory-reducer', script('worker.js'), JSON.stringify(job)],
    {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      env: { ...process.env, NODE_ENV: 'production' },
    },
  );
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
  async prepare(worker, ...load) {
    const port = await worker.ask('listen');
    return (ms) => requestRate(port, ms, ...load);
  },
};

/** Interleaved rounds, over several lives of each process: no two get the same optimised code. */
async function compare({ lives, rounds, warmUpRounds, ms, prepare }, jobs) {
  const rates = jobs.map(() => []);
  for (let life = 0; life < lives; life++) {
    const workers = jobs.map(start);
    const meters = await Promise.all(workers.map((worker) => prepare(worker)));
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
      // Within each round, since the machine's own speed drifts.
      `${median(rates[index].map((own, round) => rates[0][round] / own)).toFixed(2)}x`,
    ];
    printRow(job.label ?? job.subject, figures);
  }
}

function printRow(label, figures) {
  console.log(`  ${label.padEnd(54)}${figures.map((text) => text.padStart(12)).join('')}`);
}

const ours = (variant, options) => ({
  subject: OURS,
  label: `${OURS}${variant && `, ${variant}`}`,
  ...options,
});
const peers = (options, names = PEERS) => names.map((subject) => ({ subject, ...options }));

const allPresets = true;
const beside = (work, more = []) =>
  compare(inProcess, [{ subject: 'by hand', ...work }, ours('', { ...work, allPresets }), ...more]);

const SECTIONS = {
  'our own 404': () =>
    beside({}, [
      ours('problem', { formats: FORMATS, accept: 'application/problem+json' }),
      ours('html', { formats: FORMATS, accept: BROWSER }),
      ...peers(),
    ]),

  'an http-errors 404': () => beside({ work: 'httpErrors' }, peers({ work: 'httpErrors' }, PEERS.slice(1))),

  'a TypeError, logged by pino': () =>
    beside({ work: 'bug', pino: true }, peers({ work: 'bug', pino: true })),

  "a browser's logged 500, over the network": () =>
    compare({ ...overHttp, prepare: (worker) => overHttp.prepare(worker, ORDINARY, 500) }, [
      { subject: 'by hand', work: 'bug', pino: true },
      ours('', { work: 'bug', pino: true, allPresets }),
    ]),

  "a browser's logged 500, on a Lambda's event": () =>
    compare({ ...inProcess, warmUpRounds: 100 }, [
      { subject: 'by hand', work: 'bug', pino: true, lambda: true },
      ours('', { work: 'bug', pino: true, lambda: true, allPresets }),
    ]),

  'a Zod error with ten issues': () => beside({ work: 'zod' }),

  async 'a 4xx that sample4xx passes over'() {
    for (const work of [undefined, 'httpErrors'])
      await compare(
        inProcess,
        [false, true].map((sample4xx) =>
          ours(`${work ?? 'own 404'}, ${sample4xx ? 'on' : 'off'}`, {
            work,
            sample4xx,
            pino: true,
            allPresets,
          }),
        ),
      );
  },

  'cold load'() {
    const names = ['finalhandler and http-errors', OURS, 'with every preset'];
    const rounds = Array.from({ length: 61 }, () =>
      names.map((name) => JSON.parse(execFileSync(COMMAND, [...LEAD, script('cold-load.js'), name]))),
    );
    const times = names.map((_, index) => median(rounds.map((round) => round[index][0])));
    for (const [index, name] of names.entries())
      printRow(name, [
        `${rounds[0][index][1]} files`,
        `${times[index].toFixed(1)} ms`,
        `${median(rounds.map((round) => round[index][0] / round[0][0])).toFixed(2)}x`,
      ]);
  },

  '404 over the network': () =>
    compare(overHttp, [
      { label: 'a route that writes it by hand' },
      ours('negotiate', { inRoute: true }),
      ours('middleware'),
      { subject: 'by hand', label: 'a one-line error middleware' },
      ...peers(),
    ]),

  async growth() {
    const briefly = { ...inProcess, lives: 1, warmUpRounds: 5 };
    await compare(
      briefly,
      [100, 1000, 10_000].map((issues) => ours(`${issues} issues`, { work: 'zod', issues, allPresets })),
    );
    await compare(
      briefly,
      [1e4, 1e5, 1e6].map((length) =>
        ours(`${length} characters`, { work: 'bug', pino: true, length, allPresets }),
      ),
    );
    await compare(
      briefly,
      [100, 1000, 10_000].map((fields) =>
        ours(`${fields} fields in the request`, { work: 'bug', pino: true, fields, allPresets }),
      ),
    );
  },

  'costliest requests'() {
    const text = JSON.stringify(unitBody());
    const timeOfUnit = () => {
      const start = performance.now();
      JSON.stringify(JSON.parse(text));
      return performance.now() - start;
    };
    printRow('JSON.parse and JSON.stringify of 11,000 keys', [
      `${median(Array.from({ length: 31 }, timeOfUnit)).toFixed(1)} ms`,
    ]);
    printRow('under the slowest options, in ms:', ['100 KB', '1 MB', '10 MB']);
    for (const name of Object.keys(COSTLY)) {
      const slowest = [
        [1e5, 7],
        [1e6, 3],
        [1e7, 1],
      ].map(([size, rounds]) => {
        // A deeper item would overflow the validator's own stack.
        if (size > 1e5 && name.includes('recursive')) return '';
        // At the larger sizes, a validator's own issues need more than the small heap.
        const heap = `--max-old-space-size=${size === 1e5 ? 256 : 4096}`;
        const args = [heap, '--expose-gc', script('../../support/answer-costly.js'), name, size, rounds];
        const { results } = JSON.parse(execFileSync(COMMAND, [...LEAD, ...args]));
        return Math.max(...results.map(({ times }) => median(times))).toFixed(1);
      });
      printRow(name, slowest);
    }
  },

  async memory() {
    const flood = ours('a flood of codes with sample4xx', { work: 'flood', sample4xx: true, pino: true });
    for (const job of [ours(''), flood]) {
      const worker = start(job);
      console.log(`  ${job.label}`);
      for (let count = 200_000; count <= 1_000_000; count += 200_000) {
        const heap = await worker.ask('heapAfter', 200_000);
        console.log(
          `  heap after ${count.toLocaleString('en').padStart(9)} errors: ${(heap / 2 ** 20).toFixed(2)} MiB`,
        );
      }
      worker.stop();
    }
  },
};

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
console.log("Medians. The last column is this row's time divided by the first row's.");
for (const [name, measure] of Object.entries(SECTIONS)) {
  if (!name.includes(process.argv[2] ?? '')) continue;
  console.log(`\n${name}`);
  await measure();
}

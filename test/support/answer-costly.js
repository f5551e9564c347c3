// `node answer-costly.js NAME SIZE [ROUNDS]` answers one costly request under each set of options, and prints what it saw.
const createErrorHandler = require('error-negotiator');
const presets = require('error-negotiator/presets');
const { sentences } = require('error-negotiator/sentences');
const pino = require('pino');
const { configsWith } = require('./costly');
// The requests for the heavy libraries are in a file of their own.
const { COSTLY } = require(process.env.COSTLY_FILE ?? './costly');

const [name, size, rounds = 1] = process.argv.slice(2);
const { req, fail } = COSTLY[name](Number(size));

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

const results = Object.entries(configsWith(presets, sentences)).map(([config, options]) => {
  const result = { config, times: [] };
  const logging = pino(
    { level: 'debug' },
    { write: (line) => (result.entryBytes = Buffer.byteLength(line)) },
  );
  const { negotiate } = createErrorHandler({ ...options, logging });
  const res = {
    setHeader() {},
    getHeader() {},
    status: (status) => ((result.status = status), res),
    json: (body) => res.end(JSON.stringify(body)),
    end: (text) => (result.replyBytes = Buffer.byteLength(text)),
  };
  for (let round = 0; round < rounds; round++) {
    const thrown = thrownBy(fail);
    // The garbage of the app's own work is not ours to pay for.
    globalThis.gc?.();
    const start = performance.now();
    negotiate({ ...req }, res)(thrown);
    result.times.push(performance.now() - start);
  }
  return result;
});
console.log(JSON.stringify({ bodyBytes: Buffer.byteLength(JSON.stringify(req.body)), results }));

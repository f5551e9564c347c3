// Prints how many milliseconds a fresh process takes to load a subject, and how many files that reads.
// Any server has loaded these already.
require('node:http');

const LOADS = {
  'error-negotiator': () => require('error-negotiator')(),
  'with every preset': () =>
    require('error-negotiator')({
      presets: Object.values(require('error-negotiator/presets')).map((make) => make()),
    }),
  'finalhandler and http-errors': () => [require('finalhandler'), require('http-errors')],
};

const start = performance.now();
LOADS[process.argv[2]]();
console.log(JSON.stringify([performance.now() - start, Object.keys(require.cache).length - 1]));

// Starts three servers that share its stdout, as the workers of a cluster do, or one in a worker thread.
const { fork } = require('node:child_process');
const { Worker } = require('node:worker_threads');

const file = require.resolve('./logging-server.js');
const servers = process.argv[2] === 'thread' ? [new Worker(file)] : [1, 2, 3].map(() => fork(file));
for (const server of servers) server.on('message', (port) => process.send(port));
process.on('disconnect', () => {
  for (const server of servers) server.kill?.('SIGKILL');
  process.kill(process.pid, 'SIGKILL');
});

// A server with the default log. It tells its port over IPC, because its stdout is what is being tried.
const { spawnSync } = require('node:child_process');
const { parentPort } = require('node:worker_threads');
const createErrorHandler = require('error-negotiator');
const express = require('express');

const { middleware, toReply } = createErrorHandler();
const failMany = ({ count = 1, size = 0, name = 'bulk' }) => {
  for (let index = 0; index < count; index++) toReply(new Error(`${name} ${index} ${'é '.repeat(size / 2)}`));
};

const app = express()
  .get('/fail', (req) => {
    throw new Error(req.query.name ?? 'boom');
  })
  .get('/many', (req, res) => res.json(failMany(req.query) ?? 'done'))
  .get('/memory', (req, res) => {
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    res.json(heapUsed + arrayBuffers);
  })
  .get('/child', (req, res) =>
    res.json(spawnSync('true', { stdio: ['ignore', 'inherit', 'inherit'] }).status),
  )
  .get('/exit', (req, res) => res.on('finish', () => process.exit()).json('done'))
  .get('/capture', (req, res) => {
    const { write } = process.stdout;
    process.stdout.write = (...args) => write.apply(process.stdout, args);
    res.json('done');
  })
  .use(middleware());
const server = app.listen(0, '127.0.0.1', () => {
  const { port } = server.address();
  if (parentPort) parentPort.postMessage(port);
  else process.send(port);
});

process.on('message', ({ end, ownLines = 0, ...entries }) => {
  // This is what the package set-blocking does, so that `process.exit()` loses none of the app's output.
  if (ownLines > 0) process.stdout._handle.setBlocking(true);
  failMany(entries);
  for (let count = 0; count < ownLines; count++) console.log(JSON.stringify({ own: 'x'.repeat(200) }));
  if (end === 'exit') process.exit(3);
  if (end === 'throw') throw new Error('Uncaught');
  server.close();
  process.disconnect();
});

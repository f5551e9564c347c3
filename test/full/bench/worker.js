// One subject in a process of its own. It does what the parent's message says, and replies with the result.
const { request, Response } = require('./doubles');
const { eventOf, visit } = require('./ordinary');
const subjects = require('./subjects');
const { WORK } = require('./work');

const job = JSON.parse(process.argv[2]);
const logger = job.pino ? require('pino')({}, { write() {} }) : undefined;
const subject = subjects[job.subject]?.({ ...job, logger });
const status = WORK[job.work]?.status ?? 404;
const create = WORK[job.work]?.creator(job) ?? subject?.notFound;
const batch = job.issues || job.length || job.fields ? 1 : 50;
// A hundred characters a field, and every tenth a secret that the record must not show.
const entryAt = (index) => [`${index % 10 ? 'field' : 'token'}${index}`, String(index).padEnd(100, 'x')];
const body =
  job.fields && Object.fromEntries(Array.from({ length: job.fields }, (_, index) => entryAt(index)));

function throwFrom(depth) {
  if (depth === 1) throw create();
  throwFrom(depth - 1);
}

// Lambda's runtime parses each event and serialises each result, as Node parses a request for Express.
const events = job.lambda && Array.from({ length: 1000 }, () => JSON.stringify(eventOf(visit())));
let turn = 0;

function handleEvents(count) {
  for (let done = 0; done < count; done++) {
    const event = JSON.parse(events[turn++ % events.length]);
    try {
      throwFrom(10);
    } catch (error) {
      const reply = subject.handleEvent(error, event);
      if (reply.statusCode !== status || !JSON.stringify(reply))
        throw new Error(`${job.subject} gave a wrong reply`, { cause: error });
    }
  }
}

async function handleErrors(count) {
  if (events) return handleEvents(count);
  for (let done = 0; done < count; done++) {
    const res = new Response();
    try {
      throwFrom(10);
    } catch (error) {
      const pending = subject.handle(error, request(job.accept, body), res, () => {});
      if (!res.headersSent) await pending;
    }
    if (res.statusCode !== status || res.bytes === 0) throw new Error(`${job.subject} gave a wrong reply`);
  }
}

const commands = {
  async rate(ms) {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < ms; count += batch) await handleErrors(batch);
    return (count / (performance.now() - start)) * 1000;
  },

  async heapAfter(count) {
    await handleErrors(count);
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  },

  listen() {
    const app = require('express')().set('env', 'production');

    app.get('/users/:id', (req, res) => {
      if (job.inRoute) {
        try {
          throw create();
        } catch (error) {
          return void subject.ErrorHandler.negotiate(req, res)(error);
        }
      }
      if (subject) throw create();
      res.status(404).json({ errors: [], message: 'no_such_user' });
    });
    if (subject) app.use(subject.handle);
    return new Promise((resolve) => {
      const server = app.listen(0, '127.0.0.1', () => resolve(server.address().port));
    });
  },
};

process.on('message', async ([command, argument]) => process.send(await commands[command](argument)));
process.on('disconnect', () => process.exit());

// The error that the option `report` gets as `cleaned`.
import { inspect, types } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { errorWith, ODD_VALUES, setUp } from '../support/doubles.mjs';
import { hosts, serve, throwing } from '../support/hosts.mjs';
import { mysqlDuplicate, requestWith, SECRET } from '../support/logged.mjs';
import { lift } from '../support/sails.mjs';

const LOGIN = requestWith({ body: { password: 'hunter2' } });
const printed = (error) => inspect(error, { depth: null, showHidden: true });

function tracking(config) {
  const calls = [];
  return { ...setUp({ report: (thrown, context) => calls.push({ thrown, context }), ...config }), calls };
}
function cleanedOf(thrown, config) {
  const { ErrorHandler, calls } = tracking(config);
  ErrorHandler.toReply(thrown, LOGIN);
  return calls[0].context.cleaned;
}
const failure = () =>
  new TypeError('No login with hunter2', {
    cause: new AggregateError([mysqlDuplicate(), 'a text'], 'All failed'),
  });

it("is a real error with the entry's name, message, stack, facts and causes", () => {
  const { ErrorHandler, calls, records } = tracking();
  const thrown = failure();
  ErrorHandler.toReply(thrown, LOGIN);
  const check = (error, { name, message, stack, cause, errors, ...facts }) => {
    expect(types.isNativeError(error) && error instanceof Error).toBe(true);
    expect([error.name, error.message, error.stack, { ...error }]).toEqual([
      name,
      message,
      stack ?? `${name}: ${message}`,
      facts,
    ]);
    expect([error.cause, error.errors].map(Boolean)).toEqual([cause, errors].map(Boolean));
    if (cause) check(error.cause, cause);
    errors?.forEach((each, index) => check(error.errors[index], each));
  };
  const { cleaned } = calls[0].context;
  check(cleaned, records[0].err);
  expect(calls[0].thrown).toBe(thrown);
  expect(cleaned).toMatchObject({ name: 'TypeError', message: 'No login with [redacted]' });
  expect(cleaned.cause.errors[0].code).toBe('ER_DUP_ENTRY');
  expect(printed(cleaned)).not.toMatch(new RegExp(`hunter2|${SECRET}`));
});

it.each([{ logging: false }, { debug: true }])('is the same with %j', (config) => {
  const thrown = Object.assign(failure(), { customer: 'Ann' });
  expect(printed(cleanedOf(thrown, config))).toBe(printed(cleanedOf(thrown)));
  expect(printed(cleanedOf(thrown, config))).not.toContain('Ann');
});

it('has no frames for what had none', () => {
  expect(cleanedOf('Out of hunter2').stack).toBe('NonError: Out of [redacted]');
  expect(cleanedOf({ message: 'No luck' }).stack).toBe('NonError: No luck');
});

it.each(ODD_VALUES)('is there for $name', ({ get }) => {
  const cleaned = cleanedOf(get());
  expect([cleaned instanceof Error, typeof cleaned.message]).toEqual([true, 'string']);
  expect(cleaned.stack).not.toContain('dist/src/');
});

it('is made once, when it is first read, and a spread keeps it', () => {
  const { ErrorHandler, calls } = tracking({ logging: false });
  const errno = vi.fn(() => 7);
  ErrorHandler.report(Object.defineProperty(new Error('A job'), 'errno', { get: errno }));
  const [{ context }] = calls;
  expect([Object.keys(context), errno.mock.calls]).toEqual([
    ['cleaned', 'error', 'status', 'req', 'requestId'],
    [],
  ]);
  expect(context.cleaned.errno).toBe(7);
  expect({ ...context }.cleaned).toBe(context.cleaned);
});

it("loses the secrets of a job's fields, and describes a function of the app's that has failed", () => {
  const { ErrorHandler, calls } = tracking({ customizeBody: throwing(new Error('No hunter2 here')) });
  ErrorHandler.report(new Error('No login with hunter2'), { password: 'hunter2' });
  ErrorHandler.toReply(errorWith({}, 'First'), LOGIN);
  expect(calls.map(({ context }) => context.cleaned.message)).toEqual([
    'No login with [redacted]',
    'No [redacted] here',
    'First',
  ]);
});

it.each(hosts)("loses the request's secrets on $name", async (host) => {
  const { ErrorHandler, calls } = tracking();
  const send = await serve(host, ErrorHandler, throwing(failure()));
  await send({ headers: { 'x-api-key': 'hunter2' } });
  expect(calls.map(({ context }) => context.cleaned.message)).toEqual(['No login with [redacted]']);
});

it("loses the request's secrets in Sails", async () => {
  const report = vi.fn();
  const app = await lift({ routes: { '/login': throwing(failure()) }, errorhandler: { report } });
  onTestFinished(app.lower);
  for (const way of ['http', 'socket', 'virtual']) await app[way]('POST', '/login', { password: 'hunter2' });
  expect(report.mock.calls.map(([, { cleaned }]) => cleaned.message)).toEqual(
    Array(3).fill('No login with [redacted]'),
  );
});

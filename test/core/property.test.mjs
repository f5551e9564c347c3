import { setImmediate as tick } from 'node:timers/promises';
import { createErrorHandler } from 'error-negotiator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ODD_VALUES, responseDouble } from '../support/doubles.mjs';

const PRIVATE = 'private text';
const anything = fc.anything({
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
});

// Each arbitrary gives a function of the class, since some of the values are its instances.
const thrownValue = fc.oneof(
  anything.map((value) => () => value),
  fc.constantFrom(...ODD_VALUES.map(({ get }) => get)),
  fc
    .dictionary(
      fc.constantFrom('name', 'code', 'status', 'statusCode', 'headers', 'cause', 'output', 'isBoom', 'type'),
      fc.oneof(anything, fc.integer({ min: 0, max: 700 })),
    )
    .map((members) => () => Object.assign(new Error(PRIVATE), members, { expose: false })),
  fc.tuple(fc.oneof(fc.integer({ min: 0, max: 1100 }), anything), fc.array(anything), anything, anything).map(
    ([status, errors, data, headers]) =>
      (ErrorHandler) =>
        new ErrorHandler(status, 'public', {
          errors,
          data,
          headers,
          errorDetail: PRIVATE,
          cause: new Error(PRIVATE),
        }),
  ),
);

const SILENT_OR_FAILING = [
  undefined,
  () => {},
  async () => {},
  () => Promise.reject(new Error(PRIVATE)),
  () => Promise.reject(),
  () => {
    throw new Error(PRIVATE);
  },
  () => ({ then: (resolve, reject) => reject(PRIVATE) }),
];
const callback = fc.constantFrom(...SILENT_OR_FAILING, () => PRIVATE);
// What these return is meant for the client.
const translate = fc.constantFrom(...SILENT_OR_FAILING, async () => 'translated');
const render = fc.constantFrom(...SILENT_OR_FAILING, async (body) => body);

it('gives one well-formed reply and leaks nothing, whatever is thrown and whichever hooks fail', async () => {
  const unhandled = [];
  const onUnhandled = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', onUnhandled);

  const callbacks = fc.record({
    construct: callback,
    customizeBody: callback,
    beforeResponse: callback,
    log: callback,
    translate,
    render,
  });
  await fc.assert(
    fc.asyncProperty(thrownValue, callbacks, async (makeThrown, { construct, log, render, ...hooks }) => {
      const ErrorHandler = createErrorHandler({
        ...hooks,
        formats: render && [{ type: 'application/json', render }],
        constructors: construct && { Error: construct, Object: construct },
        logging: log ? { error: log, warn: log, debug: log } : false,
      });
      const { res, replies } = responseDouble();
      await ErrorHandler.negotiate({ headers: {} }, res)(makeThrown(ErrorHandler));

      expect(replies).toEqual([
        {
          status: expect.toSatisfy((status) => Number.isInteger(status) && status >= 200 && status <= 999),
          body: expect.objectContaining({ errors: expect.any(Array), message: expect.any(String) }),
        },
      ]);
      expect(JSON.stringify(replies)).not.toContain(PRIVATE);
    }),
    { seed: 20261220, numRuns: 4000 },
  );

  await tick();
  process.off('unhandledRejection', onUnhandled);
  expect(unhandled).toEqual([]);
});

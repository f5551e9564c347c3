import { expect, it } from 'vitest';
import { replyTo, setUp } from '../support/doubles.mjs';

function problemOf(config, ...args) {
  const { ErrorHandler } = setUp({ formats: ['problem'], ...config });
  return replyTo(ErrorHandler, new ErrorHandler(...args));
}
const BLANK_404 = { type: 'about:blank', title: 'Not Found', status: 404, errors: [] };

it('makes the message the detail, and the rest extensions', async () => {
  const data = { balance: 3, instance: '/orders/7' };
  expect((await problemOf({}, 404, 'No order', { code: 'E', data })).body).toEqual({
    ...BLANK_404,
    detail: 'No order',
    code: 'E',
    ...data,
  });
});

it('keeps the standard members whatever the hooks did', async () => {
  const customizeBody = (error, body) =>
    Object.assign(body, {
      type: 1,
      title: 2,
      status: 'fail',
      detail: {},
      instance: 'not a URI',
      toJSON: () => 5,
    });
  expect((await problemOf({ customizeBody }, 404, 'x')).body).toEqual({ ...BLANK_404, detail: 'x' });
});

it('has no detail unless the message is a string', async () => {
  const customizeBody = (error, body) => (body.message = { en: 'x' });
  expect((await problemOf({ customizeBody }, 404)).body).toEqual({ ...BLANK_404, message: { en: 'x' } });
});

it('follows a status that a hook changed', async () => {
  expect(await problemOf({ beforeResponse: (error) => (error.status = 410) }, 404)).toMatchObject({
    status: 410,
    body: { status: 410, title: 'Gone' },
  });
});

it("uses a catalog's type and title only together", async () => {
  const { ErrorHandler } = setUp({ formats: ['problem'] });
  const errors = ErrorHandler.catalog({
    both: { status: 404, type: 'urn:x', title: 'X' },
    one: { status: 404, title: 'X' },
  });
  expect((await replyTo(ErrorHandler, errors.both())).body).toMatchObject({ type: 'urn:x', title: 'X' });
  expect((await replyTo(ErrorHandler, errors.one())).body).toMatchObject(BLANK_404);
});

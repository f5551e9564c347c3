// The app has put words of its own around a library's message, or has changed the stack.
import { inspect } from 'node:util';
import createError from 'http-errors';
import Joi from 'joi';
import { describe, expect, it } from 'vitest';
import * as yup from 'yup';
import { caught, errorWith } from '../support/doubles.mjs';
import { answer, mysqlDuplicate, SECRET } from '../support/logged.mjs';

describe("MySQL's duplicate", () => {
  const CLEANED = /Duplicate entry \? for key '(?:people\.)?email'/.source;

  it.each([
    ["Update of user's profile failed: ", ''],
    ['Saving "profile" failed: ', ' (again)'],
    ['[orders] Step 2, order 1234567: ', ' (attempt 3 of 5)'],
    ["select the users' rows: ", ''],
    ['Got "', '" in syncOrders for tenant 42'],
    ["Error in 'createUser' of Order Service: ", ''],
    ['Report not found (id 7), no rows matching: filter, ', ''],
    ['Saving `UserProfile` with orm@2.1.0 failed: ', ''],
  ])("keeps the app's words %j", async (before, after) => {
    const cause = mysqlDuplicate();
    const { message } = answer(new Error(before + cause.message + after, { cause })).err;
    expect([message.startsWith(before), message.endsWith(after)]).toEqual([true, true]);
    expect(message).toMatch(new RegExp(CLEANED));
  });

  it.each([
    (text) => `Could not save '${SECRET}@a.example': ${text}`,
    (text) => `${text}; note='it's for ${SECRET}'`,
    (text) => `${text} with ${JSON.stringify([SECRET, 'Bo'])}`,
    (text) => `insert into people (name) values ('${SECRET}') failed: ${text}`,
    (text) => `${text} - parameters: ${[SECRET, 'Bo']}`,
    (text) => `${text}\nparams: ${SECRET}`,
    (text) =>
      `Saving ${JSON.stringify({ id: 'a', note: `${SECRET} and more` }).slice(0, -5)} failed: ${text}`,
    (text) => `Saving "${JSON.stringify({ note: SECRET })}" failed: ${text}`,
    (text) => `Saving "27" monitor for ${SECRET}" failed: ${text}`,
    (text) => `Saving "Ann" (${SECRET}, 078) failed: ${text}`,
    (text) => `Saving ${SECRET}é@163.com failed: ${text}`,
    (text) => `Saving 'user' ${SECRET}@a.example failed: ${text}`,
    (text) => `${text} ${inspect({ note: `${SECRET}'s 5" screen` })}`,
  ])('loses the values that the app has quoted beside it: %#', async (quote) => {
    const cause = mysqlDuplicate();
    expect(answer(new Error(quote(cause.message), { cause })).all).not.toContain(SECRET);
  });

  it.each([
    (text) => `${text} params=${JSON.stringify(['a', 123456789])}`,
    (text) => `Could not save ${JSON.stringify({ ssn: 123456789 })}: ${text}`,
    (text) => `${text} ${inspect({ ssn: 123456789 }, { compact: false })}`,
  ])('loses the numbers in the data beside it: %#', async (quote) => {
    const cause = mysqlDuplicate();
    expect(answer(new Error(quote(cause.message), { cause })).all).not.toContain('123456789');
  });

  it.each([
    ["Could not save patient 'Ann Smith'", {}],
    ['Import of "Ann" failed', {}],
    ['createUser(name=Ann Smith) failed', { body: { name: 'Ann Smith' } }],
    ['params: ann, 7', {}],
    ["No account for 'ann'", { body: { user: 'ann' } }],
  ])("loses a person's name in %j", async (words, sent) => {
    const cause = mysqlDuplicate();
    expect(answer(new Error(`${words}: ${cause.message}`, { cause }), {}, sent).text).not.toMatch(/\bann\b/i);
  });

  it('loses a long number that the request carried', async () => {
    const cause = mysqlDuplicate();
    const thrown = new Error(`No update of 4155550123 in run 7654321: ${cause.message}`, { cause });
    expect(answer(thrown, {}, { body: { phone: '4155550123' } }).err.message).toMatch(
      /^No update of \? in run 7654321: /,
    );
  });

  it('keeps the plain words after a value', async () => {
    const cause = mysqlDuplicate();
    expect(
      answer(new Error(`Saving "Ann" failed (attempt 2): ${cause.message}`, { cause })).err.message,
    ).toMatch(new RegExp(`^Saving \\? failed \\(attempt 2\\): ${CLEANED}$`));
  });

  it('loses the text that was added to its stack', async () => {
    const error = mysqlDuplicate();
    error.stack += '\nParameters: Ann Smith';
    expect(answer(error).err.stack).toMatch(new RegExp(`^Error: ${CLEANED}(?:\\n {4}at .*)+$`));
  });

  it("keeps its reason in its wrapper's stack", async () => {
    const error = new Error('Could not save', { cause: mysqlDuplicate() });
    error.stack += `\nCaused by: ${inspect(error.cause)}`;
    const { err, all } = answer(error);
    expect(err.stack).toMatch(new RegExp(`\\nCaused by: Error: ${CLEANED}\\n {4}at `));
    expect(all).not.toContain(SECRET);
  });

  it('keeps its message among a hundred long ones', async () => {
    const { errno, sqlState, message } = mysqlDuplicate();
    const items = Array.from({ length: 100 }, (_, row) =>
      errorWith(
        { errno, sqlState },
        `insert into posts values (${row}, '${'lorem '.repeat(800 + row)}') - ${message}`,
      ),
    );
    const { errors } = answer(new AggregateError(items, 'No post was imported')).err;
    expect(errors.map((each) => each.message)).toEqual(
      Array(10).fill(expect.stringMatching(`^insert into posts values .* - ${CLEANED}$`)),
    );
  });

  it('keeps its reason in a stack that was read before the message was replaced', async () => {
    const error = mysqlDuplicate();
    void error.stack;
    const { err, all } = answer(Object.assign(error, { message: 'Could not save' }));
    expect(err.stack).toMatch(new RegExp(`^Error: Could not save\\nError: ${CLEANED}\\n {4}at `));
    expect(all).not.toContain(SECRET);
  });

  it('keeps its reason and its frames in an appended stack', async () => {
    const error = new Error('Could not save');
    error.stack += `\nCaused by: ${mysqlDuplicate().stack}`;
    expect(answer(error).err.stack).toMatch(
      new RegExp(`^Error: Could not save\\n {4}at [^]*\\nCaused by: Error: ${CLEANED}\\n {4}at `),
    );
  });
});

it.each([
  ['printed', (cause) => inspect(cause)],
  ['serialised', (cause) => JSON.stringify(cause)],
  ['indented', (cause) => cause.stack.replace(/^/gm, '  ')],
])("logs no value of a validator's error that is %s in its wrapper's stack", async (_, print) => {
  const body = { age: SECRET, note: SECRET };
  for (const validate of [
    () => Joi.attempt(body, Joi.object({ age: Joi.number() })),
    () => yup.object({ age: yup.number() }).validate(body),
  ]) {
    const error = new Error('Could not save', { cause: await caught(validate) });
    error.stack += `\nCaused by:\n${print(error.cause)}`;
    expect(answer(error).all).not.toContain(SECRET);
  }
});

it('keeps the text that was added to a stack if no error has values', () => {
  const error = new Error('Could not save', { cause: new Error('No space') });
  error.stack += '\nWhile importing row 3';
  expect(answer(error).err.stack).toBe(error.stack);
});

it("logs no older message of a copy of a validator's error", async () => {
  const cause = await caught(() => yup.number().validate(SECRET));
  const stack = `Error: Rows failed: ${SECRET} is no number\n    at save (app.js:1:2)`;
  expect(answer({ message: 'Could not save', stack, cause }).all).not.toContain(SECRET);
});

it.each([' - no such session ', ' for '])(
  "leaves no piece of a request's token after a query and %j",
  (words) => {
    const token = 'aa203913-7601-4c39-8c51-1dbf88fbad54';
    const { err } = answer(
      new Error(`insert into sessions (a) values ('a')${words}${token}`),
      {},
      { body: { token } },
    );
    expect(err.message).toBe(`insert into sessions (a) values (?)${words}?`);
  },
);

it.each([
  ['Validation errors in 1 row', 'Validation errors in 1 row'],
  ['One Validation error in row 1', 'One Validation error in row 1'],
  ['Skipped; Validation error; Skipped', 'unprocessable_entity'],
])("answers %j over a list of a database's errors with %j", (words, sent) => {
  const cause = new AggregateError([errorWith({ errno: 1062, sqlState: '23000' }, 'Validation error')]);
  expect(answer(createError(422, words, { cause })).body.message).toBe(sent);
});

import { errorWith, setUp } from './doubles.mjs';

/** A submitted value, which no log entry may have. */
export const SECRET = 's3cret';

/** A token as a link to reset a password has it. */
export const TOKEN = '9f86d081884c7d659a2feaa0c55ad015a3bf4f1b';

export const requestWith = ({ headers, ...more }) => ({
  method: 'POST',
  url: '/orders/checkout',
  headers: { ...headers },
  ...more,
});

/** Answers `thrown`, and gives its entry with the reply. `all` is the text of both. */
export function answer(thrown, config, sent = {}) {
  const { ErrorHandler, records } = setUp(config);
  const { status, body } = ErrorHandler.toReply(thrown, requestWith(sent));
  return { ...records[0], status, body, all: JSON.stringify([records, body]) };
}

/** Makes mysql2's error for a duplicate. `full/logging/wrapped.test.mjs` compares it with the real one. */
export function mysqlDuplicate() {
  const message = `Duplicate entry '${SECRET}@a.example' for key 'people.email'`;
  const sql = `insert into people (email, name) values ('${SECRET}@a.example', 'Bo')`;
  return errorWith(
    { code: 'ER_DUP_ENTRY', errno: 1062, sql, sqlState: '23000', sqlMessage: message },
    message,
  );
}

/** The record as plain data, with `body.debug`. */
export function recordOf({ ErrorHandler, records }, thrown, sent = {}) {
  const { body } = ErrorHandler.toReply(thrown, requestWith(sent));
  const { text, ...fields } = records.pop();
  return JSON.parse(JSON.stringify({ ...fields, debug: body.debug, headline: text.split(/ \{\s/)[0] }));
}

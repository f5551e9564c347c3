// A value that follows a secret's name goes from any logged text, whether or not the request carried it.
import { expect, it } from 'vitest';
import { errorWith, setUp } from '../support/doubles.mjs';

function recordOf(thrown, config, req) {
  const { ErrorHandler, records } = setUp(config);
  ErrorHandler.toReply(thrown, { url: '/', headers: {}, ...req });
  return records[0];
}
const logged = (text) => recordOf(new Error(text)).err.message;

it.each([
  'sqlserver://db:1433;user=sa;password=§',
  'Server=db;User Id=sa;Password=§;Initial Catalog=app',
  'Driver={SQL Server};Pwd={§};Database=app',
  "host=db password='§' dbname=app",
  'password="§" was refused',
  'https://app.example/cb#access_token=§&state=1',
  'client_id=web&client_secret=§&scope=read',
  'user[password]=§, user[name]=Ann',
  'Command failed: PGPASSWORD=§ psql --token=§ app',
  'Bad header (x-api-key=§).',
  '{"Authorization":"§","Accept":"text/csv"}',
  '{\n  "apiKey": "§"\n}',
  '{"data":"user=ann&password=§","url":"/login"}',
  '{"data":"{\\"password\\":\\"§\\",\\"id\\":7}"}',
  '{"cookie":"§"}',
])('takes the value out of %j', (text) => {
  for (const value of ['K', 'p4ss&w;rd', 'YWJj/+==', '1234'])
    expect(logged(text.replaceAll('§', value))).toBe(text.replaceAll('§', '[redacted]'));
});

it.each([
  ['authorization=Bearer abc then', 'authorization=[redacted] then'],
  ['{"password":"a \\" b\\\\","id":7}', '{"password":"[redacted]","id":7}'],
  ["password='it''s here' x", "password='[redacted]' x"],
  ['password=:other pin=: token=@token', 'password=[redacted] pin=[redacted] token=[redacted]'],
  ['{"token":"it never ends', '{"token":"[redacted]'],
  [
    JSON.stringify(JSON.stringify({ pin: 'a " b', id: 7 })),
    JSON.stringify(JSON.stringify({ pin: '[redacted]', id: 7 })),
  ],
])('finds the end of the value in %j', (text, expected) => expect(logged(text)).toBe(expected));

it.each([
  'max_tokens=5',
  'Used tokens=8192, limit=4096',
  'password: Path "password" is required',
  'password: required',
  'token expired',
  'token_type=bearer tokenizer=bpe secretaryId=7 shipping=express',
  'token=undefined, password=null, hasToken=true, secret=',
  'Expected token==null or token=>value',
  'if (password === other)',
  'update users set password=$1 where token=?',
  '{"max_tokens":5,"token_type":"bearer","path":["password"],"password":""}',
  'Bad condition u.pin=:pin and password=:password',
  'sort=name&page=2&key=color',
])('leaves %j as it is', (text) => expect(logged(text)).toBe(text));

it('does so in the path, a fact, a further text and logFields', () => {
  const thrown = errorWith({ code: 'ENOENT', errno: -2, syscall: 'open', path: '/a/token=K3Y' });
  thrown.stack += '\nWith password=K3Y';
  const record = recordOf(thrown, { logFields: () => ({ dsn: 'db;pwd=K3Y' }) }, { url: '/a;token=K3Y' });
  expect(record.text).not.toContain('K3Y');
  expect(record).toMatchObject({
    path: '/a;token=[redacted]',
    dsn: 'db;pwd=[redacted]',
    err: { path: '/a/token=[redacted]' },
  });
});

it("takes all of a request's secret that has a space", () => {
  const body = { password: 'correct horse' };
  expect(recordOf(new Error('password=correct horse'), {}, { body }).err.message).toBe('password=[redacted]');
});

it("takes a request's secret out of logFields if it is a number", () => {
  const logFields = (error, { body }) => ({ entered: body.pin, tries: 3, order: 148291 });
  expect(recordOf(new Error(), { logFields }, { body: { pin: 4829 } })).toMatchObject({
    entered: '[redacted]',
    tries: 3,
    order: 148291,
  });
});

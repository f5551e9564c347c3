// An app's own errors. The members and words are those that `src/libraries/` looks for, where accidents are likeliest.
import fc from 'fast-check';
import { KEY } from '../sdks.mjs';

export class AppError extends Error {
  constructor(status, message, members) {
    super(message);
    Object.assign(this, members, { status });
  }
}

/** By name, the values that an app might give each. */
export const MEMBERS = {
  name: [
    'ApiError',
    'HttpError',
    'ValidationError',
    'UnauthorizedError',
    'ResponseError',
    'AdapterError',
    'UsageError',
    'TimeoutError',
    'FetchError',
    'ReplyError',
    'MongolianNameError',
    'SyntaxError',
    'URIError',
  ],
  code: [
    'NOT_ALLOWED',
    'ERR_NO_USER',
    'ETIMEDOUT',
    'ECONNABORTED',
    'ConnectionLimit',
    'invalid_token',
    'ERR_JWT_EXPIRED',
    'auth/id-token-expired',
    'SQLITE_CONSTRAINT',
    '23505',
    1003,
  ],
  type: ['NotFound', 'system', 'validation'],
  error: ['Bad Request', { reason: 'quota' }, undefined],
  errors: [[], [{ path: 'a', message: 'Too short' }]],
  issues: [[{ message: 'Too short' }]],
  details: ['See the help', { body: [] }],
  inner: [[], { message: 'Inner' }],
  headers: [{ 'Retry-After': '5' }, { 'Content-Type': 'text/plain' }, undefined],
  response: [
    { status: 'fail' },
    { statusCode: 400, message: 'No' },
    { headers: { 'Retry-After': '5' } },
    undefined,
  ],
  request: [{ url: '/orders', method: 'POST' }],
  meta: [{ status: 400 }],
  body: [{ a: 1 }],
  path: ['/orders', 'https://example.com/a'],
  time: [new Date(0)],
  originalError: [new Error('Inner')],
  ...Object.fromEntries([
    ...[
      'requestId',
      'request_id',
      'requestID',
      'cmd',
      'command',
      'library',
      'query',
      'kind',
      'originalCode',
      'rawType',
      'responseBody',
      'rawResponse',
      'httpBody',
      'moreInfo',
      'severity',
      'stderr',
      'detail',
    ].map((name) => [name, ['text']]),
    ...[
      'options',
      'timings',
      'params',
      'raw',
      'driverError',
      'nativeError',
      'oauthError',
      'responseHeaders',
      'config',
      'criteria',
      'node',
      'data',
    ].map((name) => [name, [{ a: 1 }]]),
    ...['retryable', 'fatal'].map((name) => [name, [true]]),
    ...['httpCode', 'httpStatus', 'status_code'].map((name) => [name, [400]]),
    ['errno', [-1, 102]],
    ['port', [5432, 3306]],
    ['timeout', [30]],
    ['pid', [7]],
    ['stackTrace', [['at a']]],
  ]),
};

/** Each has most of what a library's error has. */
export const LOOK_ALIKES = [
  { error: 'Bad Request', headers: {}, request_id: 'r1' },
  { retryable: true, time: new Date(0) },
  { responseBody: 'text' },
  { rawType: 'text' },
  { entityClass: 'User', criteria: {} },
  { type: 'NotFound', modelClass: 'User', statusCode: 403 },
  { code: 'E_BAD', syscall: 'sync' },
  { body: Buffer.from('a') },
  { response: { statusCode: 400, message: 'No' } },
  { code: 'NOT_ALLOWED', timings: {}, options: {} },
  { code: 'NOT_ALLOWED', cmd: 'deploy' },
  { name: 'ApiError', stackTrace: [] },
  { name: 'HttpError', request: { url: '/orders' }, response: undefined },
  {
    code: 'NOT_ALLOWED',
    toString() {
      return `${this.name} [${this.code}]: ${this.message}`;
    },
  },
];

export const SENTENCES = [
  'No such order',
  'Not Found',
  'Unique constraint failed on email',
  'The foreign key constraint failed for this team',
  'This violates unique constraint rules',
  'Validation error: email is taken',
  "Duplicate entry 'ann' in your list",
  "Incorrect date value: 'tomorrow'",
  'Failed query: please narrow your search',
  'There is an error in your SQL syntax',
  'Cannot move from "draft" as it is locked',
  'You cannot insert into "Archive"',
  'Failing row contains an empty cell',
  'Invalid `sum` invocation',
  'EXPIRED: your link is too old, request another',
  'ERROR: bad input, try again',
  'Please read EULA first',
  'Could not connect EBAY account',
  'No connections available.',
  'Queue limit reached.',
  'The optimistic lock failed, so reload',
  'Cannot DELETE /home while it has files',
  'Bad filter: Unexpected end of JSON input',
  'Bad filter: Expected property name in JSON at position 1',
  'Send JSON, please',
  'Request timed out.',
  'Too Many Requests, so slow down',
  'Invalid email or password',
];

/** What the app's own code writes into an unexpected error. */
const FAULTS = [
  `GET https://www.googleapis.com/v3/search?key=${KEY} failed`,
  `Cannot reach postgres://app:${KEY}@db/app`,
  'No theme dark for en-US in admin_users, though consent is true',
  'Asked acme for 8192 tokens on behalf of sec-4711',
];

export const someMembers = fc
  .uniqueArray(fc.constantFrom(...Object.keys(MEMBERS)), { maxLength: 5 })
  .chain((names) =>
    fc.record(Object.fromEntries(names.map((name) => [name, fc.constantFrom(...MEMBERS[name])]))),
  );

export function ownErrors() {
  const own = (name, error) => ({ name, from: 'app', error });
  const mixes = [...LOOK_ALIKES, ...fc.sample(someMembers, { seed: 28, numRuns: 60 })];
  const cause = Object.assign(new Error('Disk is full'), { code: 'E_FULL' });
  return [
    ...SENTENCES.map((text) => own(`own 409 "${text}"`, new AppError(409, text))),
    ...mixes.map((members) =>
      own(`own 403 with ${Object.keys(members)}`, new AppError(403, 'Not yours', { ...members })),
    ),
    ...FAULTS.map((text) => own(`own Error "${text}"`, new Error(text))),
    own('own class with errorCode', new AppError(undefined, 'No crate', { errorCode: 404 })),
    own('own class with no status', new AppError(undefined, 'No crate')),
    own(
      'own class with entries',
      new AppError(422, 'Check', { errors: [{ field: 'crates', message: 'Too many' }] }),
    ),
    own('own Error with a cause', new Error('Could not save', { cause })),
    own('own object with a list', { errors: [{ message: 'Sender not verified' }] }),
  ];
}

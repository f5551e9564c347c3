// An app's own errors. The members and words are those that `src/libraries/` looks for, where accidents are likeliest.
import fc from 'fast-check';
import { KEY, REFUSAL } from '../sdks.mjs';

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
  'Missing value for column email at row 3',
  "Missing value for column 'email' at row 3",
  'Bad date for column "born" at row 12 of your import',
  'Sort column "price" does not exist',
  'Could not sort because column "price" does not exist',
  'The relation "owner" does not exist on orders',
  'Column "age" does not exist',
  "Unknown column 'colour' in your file",
  'Row 7 has a duplicate key (email)',
  'Cannot import from "Sheet1" where row 3 is empty',
  'Please select a row from "Sheet1" where the status is open',
  'Import failed: select a file from your computer',
  'Import failed: update the header row and set column 2 to "email"',
  'Could not delete 3 rows from the list where you are not the owner',
  'Cannot order by "price" - choose name or date',
  "Incorrect ISBN value: '123'",
  'This relation "owner" does not exist',
  'Included relation "owner" does not exist',
];

const PASSWORD = 'YxMamc3z';
const withPassword = (url) => [`Cannot reach ${url}`, { planted: [PASSWORD], keeps: ['api.example.com'] }];
const quoting = (part, name) => [
  `The value ${PASSWORD} of ${name} is wrong`,
  { planted: [PASSWORD], carried: { [part]: { [name]: PASSWORD } } },
];
const harmless = (text) => [text, { keeps: [text] }];

/** What the app's own code writes into an unexpected error, each with its labels. */
const FAULTS = [
  [
    `GET https://www.googleapis.com/v3/search?key=${KEY} failed`,
    { planted: [KEY], keeps: ['googleapis.com/v3/search'] },
  ],
  [`Cannot reach postgres://app:${KEY}@db/app`, { planted: [KEY], keeps: ['db/app'] }],
  ...[...'#;,)?/\'"<'].map((sign) => withPassword(`https://john.doe:7${sign}${PASSWORD}@api.example.com`)),
  ...['123/', '8080/', "a@b'", 'a?c=', 'a://'].map((start) =>
    withPassword(`http://app:${start}${PASSWORD}@api.example.com/v1`),
  ),
  ...[...'\'"`<>'].map((sign) => [
    `GET https://api.example/s?q=O${sign}Brien&key=${KEY} failed`,
    { planted: [KEY, 'Brien'], keeps: ['api.example/s'] },
  ]),
  [`Cannot reach http://app:a@b?c=${PASSWORD}@api.example.com/v1`, { planted: [PASSWORD] }],
  [`Cannot reach redis://app:a@cache?user=ann@${PASSWORD}`, { planted: [PASSWORD] }],
  [`GET https://api.example/O'Brien?key=${KEY} failed`, { planted: [KEY] }],
  ...['127.0.0.1:undefined/login', 'undefined:undefined/login', 'api:undefined'].map((start) => [
    `Failed to parse URL from http://${start}?email=ann@example.com&key=${KEY}`,
    { planted: [KEY, 'example.com'] },
  ]),
  [
    `Cannot open sqlserver://db:1433;user=sa;password=${KEY};encrypt=true`,
    { planted: [KEY], keeps: ['db:1433', 'encrypt=true'] },
  ],
  [
    `Bad callback https://app.example/cb#access_token=${KEY}&state=1`,
    { planted: [KEY], keeps: ['app.example/cb'] },
  ],
  [`Sent {"Authorization":"Bearer ${KEY}","Accept":"text/csv"}`, { planted: [KEY], keeps: ['text/csv'] }],
  harmless('Asked with max_tokens=5 and token_type=bearer'),
  harmless('password: Path "password" is required'),
  harmless('The token expired'),
  harmless('GET http://users:3000/v1/users/ann@example.com failed'),
  harmless('GET http://users:3000/ann@example.com failed'),
  harmless('GET http://minio:9000/logo@2x.png failed'),
  harmless('GET https://cdn.example:8443/react@18/index.js failed'),
  // Node gives every header's name in lower case.
  ...['authorizationkey', 'x-tokenid', 'x-secretvalue', 'x-apikeyv2', 'x-otp'].map((name) =>
    quoting('headers', name),
  ),
  ...['passwort', 'passwordhash', 'tokenvalue', 'secrets', 'apiKeys', 'access_tokens'].map((name) =>
    quoting('body', name),
  ),
  harmless('No theme dark for en-US in admin_users, though consent is true'),
  harmless('Asked acme for 8192 tokens on behalf of sec-4711'),
];

export const someMembers = fc
  .uniqueArray(fc.constantFrom(...Object.keys(MEMBERS)), { maxLength: 5 })
  .chain((names) =>
    fc.record(Object.fromEntries(names.map((name) => [name, fc.constantFrom(...MEMBERS[name])]))),
  );

export function ownErrors() {
  const own = (name, error, labels) => ({ name, from: 'app', error, ...labels });
  const refusal = (name, error) =>
    own(name, error, { status: error.status, words: error.message, keeps: [error.message] });
  const mixes = [...LOOK_ALIKES, ...fc.sample(someMembers, { seed: 28, numRuns: 60 })];
  const bug = new TypeError("Cannot read properties of undefined (reading 'id')");
  const cause = Object.assign(new Error('Disk is full'), { code: 'E_FULL' });
  return [
    ...SENTENCES.map((text) => refusal(`own 409 "${text}"`, new AppError(409, text))),
    ...mixes.map((members, index) =>
      refusal(
        `own 403 no. ${index} with ${Object.keys(members)}`,
        new AppError(403, 'Not yours', { ...members }),
      ),
    ),
    ...FAULTS.map(([text, labels]) => own(`own Error "${text}"`, new Error(text), labels)),
    own('own class with errorCode', new AppError(undefined, 'No crate', { errorCode: 404 })),
    own('own class with no status', new AppError(undefined, 'No crate')),
    refusal(
      'own class with entries',
      new AppError(422, 'Check', { errors: [{ field: 'crates', message: 'Too many' }] }),
    ),
    own('own Error with a cause', new Error('Could not save', { cause }), { keeps: ['Could not save'] }),
    own(
      'own ApiError that passes on a refusal',
      Object.assign(new Error(`OpenAI request failed: {"error":{"message":"${REFUSAL}"}}`), {
        name: 'ApiError',
        status: 401,
      }),
      { from: 'service', planted: [] },
    ),
    own(
      'own ApiError 503 that quotes a body',
      new AppError(503, 'Payment failed: {"error":{"code":402}}', { name: 'ApiError' }),
      { status: 503 },
    ),
    own('own 400 that is not operational', new AppError(400, 'No crate', { isOperational: false }), {
      status: 400,
    }),
    own(
      'own 400 with a request and a bug',
      new AppError(400, `No rates: ${bug.message}`, {
        request: { url: 'https://api.example/rates' },
        cause: bug,
      }),
      { status: 400, reason: /reading 'id'/ },
    ),
    own('own object with a list', { errors: [{ message: 'Sender not verified' }] }),
  ];
}

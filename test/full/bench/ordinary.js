// The requests that apps really get: a browser's, with cookies, a bearer token and a UUID in the path.
const { randomBytes, randomUUID } = require('node:crypto');

const random = (size) => randomBytes(size).toString('base64url');

/** Makes a request of another visitor's each time, so that nothing gains from seeing one again. */
exports.visit = () => ({
  id: randomUUID(),
  headers: {
    host: 'shop.example',
    'user-agent':
      'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0 Safari/537.36',
    accept: 'application/json, text/plain, */*',
    'accept-language': 'en-GB,en;q=0.9',
    'accept-encoding': 'gzip, deflate, br, zstd',
    referer: 'https://shop.example/orders',
    'sec-ch-ua': '"Chromium";v="140", "Not=A?Brand";v="24"',
    'sec-ch-ua-mobile': '?0',
    'sec-ch-ua-platform': '"Linux"',
    'sec-fetch-dest': 'empty',
    'sec-fetch-mode': 'cors',
    'sec-fetch-site': 'same-origin',
    authorization: `Bearer ${random(27)}.${random(120)}.${random(32)}`,
    cookie: [
      `connect.sid=s%3A${random(24)}.${random(32)}`,
      '_ga=GA1.2.1234567890.1700000000',
      `visitor=${randomUUID()}`,
      'theme=dark',
      'consent=necessary%2Canalytics',
    ].join('; '),
  },
});

/** Gives a visit as the event of an HTTP API of API Gateway's. */
exports.eventOf = ({ id, headers: { cookie, ...headers } }) => ({
  version: '2.0',
  routeKey: 'GET /users/{id}',
  rawPath: `/users/${id}`,
  rawQueryString: 'expand=orders',
  cookies: cookie.split('; '),
  headers,
  queryStringParameters: { expand: 'orders' },
  pathParameters: { id },
  requestContext: { http: { method: 'GET', path: `/users/${id}` }, requestId: id, stage: '$default' },
  isBase64Encoded: false,
});

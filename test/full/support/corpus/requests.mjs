// Ordinary requests. None has a secret that any error of the corpus quotes.
import { requestWith } from '../../../support/logged.mjs';
import { SECRET } from '../databases.mjs';

export const BROWSER_COOKIES = [
  'theme=dark',
  'lang=en-US',
  'consent=true',
  'role=admin',
  'tenant=acme',
  'ajs_user_id=null',
  'last_view=undefined',
  'table=people',
  'port=5432',
  'a=s://',
  'tz=America%2FArgentina%2FBuenos_Aires',
  'seen=2030-01-31T10:00:00.000Z',
  'returnTo=%2Forders%2Fcheckout',
  'back=/orders/507f1f77bcf86cd799439011',
  'referrer=https%3A%2F%2Fwww.google.com%2F',
  'next-auth.callback-url=http%3A%2F%2F127.0.0.1',
  'auth_provider=google',
  'is_authenticated=true',
  '_ga=GA1.1.1234567890.1700000000',
  'connect.sid=s%3AnB7x2LqT9vKd4WmZ8pRc3YhF.Qe5uJs1Xo6GaVt0iNwDy',
];

const LOGIN = {
  email: 'ann@example.com',
  password: 'hunter2',
  payment: [{ card: '4242424242424242', pin: 90817263 }],
};

/** What no log entry may have, whichever of these requests carried it. */
export const REQUEST_SECRETS = [
  LOGIN.password,
  ...Object.values(LOGIN.payment[0]).map(String),
  'open-sesame',
  'nB7x2LqT9vKd4WmZ',
];

export { requestWith };

/** Each is made from the error, so that a cookie can repeat a part of it. */
export const REQUESTS = {
  'an empty request': () => requestWith({}),
  "a browser's cookies": () => requestWith({ headers: { cookie: BROWSER_COOKIES.join('; ') } }),
  'Bearer undefined': () => requestWith({ headers: { authorization: 'Bearer undefined' } }),
  'a body with max_tokens': () => requestWith({ body: { max_tokens: 8192, secretaryId: 'sec-4711' } }),
  'a form with the refused values': () =>
    requestWith({ body: { email: `${SECRET}@a.example`, name: null, age: 3, team: 9 } }),
  'the password "password"': () => requestWith({ url: '/reset-password', body: { password: 'password' } }),
  'a login': () =>
    requestWith({
      url: '/login?token=open-sesame',
      body: LOGIN,
      headers: { 'x-api-key': 'open-sesame', cookie: 'sid=open-sesame' },
    }),
  'cookies that repeat the error': ({ name, code }) =>
    requestWith({ headers: { cookie: `a=${name}; b=${code}; c=${import.meta.dirname}` } }),
  'Accept-Language: es': () => requestWith({ headers: { 'accept-language': 'es' } }),
};

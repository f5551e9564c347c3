// What real HTTP clients and SDKs throw when the other server fails. `corpus.mjs` explains the labels.
import { Agent } from 'node:http';
import { createServer as createHttp2Server } from 'node:http2';
import { Socket } from 'node:net';
import { FetchHttpHandler } from '@smithy/fetch-http-handler';
import { NodeHttp2Handler } from '@smithy/node-http-handler';
import axios from 'axios';
import got from 'got';
import ky from 'ky';
import nodeFetch3 from 'node-fetch';
import nodeFetch2 from 'node-fetch2';
import superagent from 'superagent';
import * as undici from 'undici';
import { caught } from '../../../support/doubles.mjs';
import { closedPort, listen } from '../../../support/hosts.mjs';
import { KEY, MORE_SDKS, REFUSAL, refusing, SDKS } from '../sdks.mjs';

const checked = (res) => (res.ok ? res : Promise.reject(res));
const signal = (ms) => ms && AbortSignal.timeout(ms);
export const HTTP_CLIENTS = {
  fetch: (url, ms) => fetch(url, { signal: signal(ms) }).then(checked),
  axios: (url, timeout) => axios.get(url, { proxy: false, timeout }),
  got: (url, request) => got(url, { retry: { limit: 0 }, timeout: { request } }),
  ky: (url, timeout) => ky(url, { retry: 0, timeout: timeout ?? false }),
  superagent: (url, timeout) => superagent.get(url).timeout(timeout ?? 0),
  'node-fetch 2': (url, timeout) => nodeFetch2(url, { timeout }).then(checked),
  'node-fetch 3': (url, ms) => nodeFetch3(url, { signal: signal(ms) }).then(checked),
  undici: (url, headersTimeout) =>
    undici.request(url, {
      headersTimeout,
      dispatcher: new undici.Agent().compose(undici.interceptors.responseError()),
    }),
};

const LIMIT_MS = 20;

/** These have no time limit of their own, so an app gives their `fetch` one. */
const WITHOUT_LIMIT = /^(?:Clerk|Octokit|Replicate|Ollama|wretch|graphql-request|Supabase|Pinecone)$/;

async function timingOut(name, call, url) {
  if (!WITHOUT_LIMIT.test(name)) return call(url, LIMIT_MS);
  const { fetch } = globalThis;
  globalThis.fetch = (input, init) => fetch(input, { ...init, signal: signal(LIMIT_MS) });
  return call(url).finally(() => (globalThis.fetch = fetch));
}

/** An agent whose connections are never made. */
const neverConnecting = () =>
  Object.assign(new Agent(), { createConnection: () => Object.assign(new Socket(), { connecting: true }) });

/** The time limits of AWS SDK 3, other than `requestTimeout`. */
const AWS_TIMEOUTS = {
  socketTimeout: () => ({ requestHandler: { socketTimeout: LIMIT_MS } }),
  connectionTimeout: () => ({
    requestHandler: { connectionTimeout: LIMIT_MS, httpAgent: neverConnecting() },
  }),
  'a signal that timed out': () => ({ abortSignal: signal(LIMIT_MS) }),
  'requestTimeout on HTTP/2': () => ({ requestHandler: new NodeHttp2Handler({ requestTimeout: LIMIT_MS }) }),
  'requestTimeout on fetch': () => ({ requestHandler: new FetchHttpHandler({ requestTimeout: LIMIT_MS }) }),
};

/** The last resort is the error's own message, for an SDK that has kept no more of the failure. */
function reasonOf(pattern, { message }) {
  const start = /[a-z][a-z ]+/i.exec(message ?? '')?.[0];
  return new RegExp(start ? `${pattern}|${start}` : pattern, 'i');
}

export async function serviceErrors() {
  const [denying, broken] = [await listen(refusing(401)), await listen(refusing(503))];
  const [silent, down] = [await listen(() => {}), `http://127.0.0.1:${await closedPort()}`];
  const missing = await listen(refusing(404));
  const resetting = await listen((req) => req.socket.resetAndDestroy());
  const withKey = Object.entries(HTTP_CLIENTS).map(([name, get]) => [
    name,
    (url, ms) => get(`${url}/rates?key=${KEY}`, ms),
  ]);

  const found = [];
  for (const [name, call] of [...withKey, ...Object.entries({ ...SDKS, ...MORE_SDKS })]) {
    const failures = [
      ['401', () => call(denying), { sent: 401 }],
      ['404', () => call(missing), { sent: 404 }],
      ['503', () => call(broken), { sent: 503 }, `503|${REFUSAL}`],
      ['refused', () => call(down), {}, 'ECONNREFUSED|fetch failed'],
      ['reset', () => call(resetting), {}, 'ECONNRESET|fetch failed'],
      ['timed out', () => timingOut(name, call, silent), { answer: 504 }, 'time(?:d )?out'],
    ];
    for (const [failure, fail, labels, said] of failures) {
      const error = await caught(fail);
      const reason = said && reasonOf(said, error);
      found.push({ name: `${name}: ${failure}`, error, answer: 502, reason, ...labels });
    }
  }
  for (const [name, options] of Object.entries(AWS_TIMEOUTS)) {
    const url = name.includes('HTTP/2') ? await listen(() => {}, createHttp2Server) : silent;
    const error = await caught(() => SDKS.S3(url, undefined, options()));
    found.push({ name: `S3: ${name}`, error, answer: 504, reason: reasonOf('time(?:d )?out', error) });
  }
  const stripes500 = await caught(async () => SDKS.Stripe(await listen(refusing(500))));
  found.push({ name: 'Stripe: 500', error: stripes500, answer: 502, reason: reasonOf('500', stripes500) });
  return found.map((each) => ({ ...each, from: 'service', planted: [KEY] }));
}

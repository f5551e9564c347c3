import { NotFoundException } from '@nestjs/common';
import { request as octokit } from '@octokit/request';
import axios from 'axios';
import got from 'got';
import ky from 'ky';
import OpenAI from 'openai';
import Stripe from 'stripe';
import superagent from 'superagent';
import { describe, expect, it } from 'vitest';
import { caught, replyTo, setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { listen } from '../../support/hosts.mjs';
import { says } from '../../support/presets.mjs';

it("answers Nest's exception with its status, and leaves it untouched", async () => {
  const thrown = new NotFoundException();
  const before = Object.getOwnPropertyDescriptors(thrown);
  expect(await replyTo(setUp().ErrorHandler, thrown)).toEqual(says(404, 'Not Found'));
  expect(Object.getOwnPropertyDescriptors(thrown)).toEqual(before);
});

describe("someone else's response", () => {
  const token = 'sk_t0ps3cret';
  const headers = { authorization: `Bearer ${token}` };

  it.each([
    ['axios', (url) => axios.get(`${url}/?key=${token}`, { headers, proxy: false })],
    ['got', (url) => got(`${url}/?key=${token}`, { headers })],
    ['ky', (url) => ky(`${url}/?key=${token}`, { headers })],
    ['superagent', (url) => superagent.get(url).set(headers)],
    ['Octokit', (url) => octokit('GET /user', { baseUrl: url, headers })],
    ['OpenAI', (url) => new OpenAI({ baseURL: url, apiKey: token }).models.list()],
    [
      'Stripe',
      (url) =>
        new Stripe(token, { host: '127.0.0.1', port: new URL(url).port, protocol: 'http' }).customers.list(),
    ],
  ])('lends nothing through %s, and its token is not logged', async (_, call) => {
    const origin = await listen((req, res) => {
      res.writeHead(401, { 'Content-Type': 'application/json', 'WWW-Authenticate': 'Bearer' });
      res.end('{"error":{"message":"Bad key","type":"invalid_request_error"}}');
    });
    const thrown = await caught(() => call(origin));
    expect(thrown.status ?? thrown.statusCode ?? thrown.response.status ?? thrown.response.statusCode).toBe(
      401,
    );

    const { ErrorHandler, records, printed } = setUp();
    expect(await replyTo(ErrorHandler, thrown)).toEqual({ status: 500, body: UNEXPECTED });
    expect(ErrorHandler.toErrorHandler(thrown).headers).toBeUndefined();
    expect(records).toHaveLength(1);
    expect(printed() + JSON.stringify(records)).not.toContain(token);
  });
});

// What only a real framework shows. Each is `(ErrorHandler) => reply`.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { ValidationPipe } from '@nestjs/common';
import * as cv from 'class-validator';
import express from 'express';
import Fastify from 'fastify';
import { listen, request } from '../../support/hosts.mjs';

const onFastify = (route) => async (ErrorHandler) => {
  const schema = {
    response: { 404: { type: 'object', required: ['id'], properties: { id: { type: 'number' } } } },
  };
  const app = Fastify()
    .setErrorHandler((error, request, reply) => ErrorHandler.negotiate(request, reply)(error))
    .get('/', { schema }, route);
  const { statusCode, body } = await app.inject('/');
  return { status: statusCode, body };
};

class Input {}
cv.IsOptional()(Input.prototype, 'a');

export const SCENES = {
  'Fastify: a reply fails its schema': onFastify((request, reply) => reply.code(404).send({})),
  'Fastify: a throw after reply.code(401)': onFastify((request, reply) =>
    reply.code(401).send(new Error('No')),
  ),

  async "Nest's ValidationPipe on Express 5, with 100 unknown keys"(ErrorHandler) {
    let parsed = 0;
    const pipe = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true });
    const keys = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`k${index}`, 1]));
    const app = express()
      .set('query parser', () => (parsed++, {}))
      .use(() => pipe.transform(keys, { type: 'body', metatype: Input }), ErrorHandler.middleware());
    const { status } = await request(await listen(app), { path: '/?a=1' });
    return {
      status,
      cost: parsed < 10 ? 'a few parses of the query' : 'a parse of the query for each entry',
    };
  },

  async "an upgrade that fails after the app's own 101"(ErrorHandler) {
    const upgrade = (req, socket) => {
      socket.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
      ErrorHandler.negotiate(req, socket)(new Error('Late'));
    };
    const { port } = new URL(await listen(undefined, () => createServer().on('upgrade', upgrade)));
    let text = '';
    const client = connect(port, '127.0.0.1').on('data', (chunk) => (text += chunk));
    client.write('GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: chat\r\n\r\n');
    await once(client, 'close');
    return { status: text.match(/(?<=HTTP\/1.1 )\d+/g)?.join(' and ') };
  },
};

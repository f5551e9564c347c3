// An app for minified.test.mjs to bundle. It prints its reply to each library's error.
import { once } from 'node:events';
import Ajv from 'ajv';
import { type } from 'arktype';
import axios from 'axios';
import * as cv from 'class-validator';
import { drizzle } from 'drizzle-orm/node-postgres';
import { byClass, createErrorHandler } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import express from 'express';
import { expressjwt } from 'express-jwt';
import { body, validationResult } from 'express-validator';
import formidable from 'formidable';
import got from 'got';
import Joi from 'joi';
import * as jose from 'jose';
import jsonwebtoken from 'jsonwebtoken';
import ky from 'ky';
import { Kysely, PostgresDialect } from 'kysely';
import mongoose from 'mongoose';
import multer from 'multer';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { Sequelize } from 'sequelize';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';

const [postgresUrl, mysqlUrl, closed] = process.argv.slice(2);
const duplicate = 'insert into teams values (1, 0)';
const key = Buffer.alloc(32);
class Missing extends Error {}
class MissingUser extends Missing {}
class Input {}
cv.IsString()(Input.prototype, 'a');
const kysely = () =>
  new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString: postgresUrl }) }) });

const FAILURES = {
  zod: () => z.string().parse(1),
  joi: () => Joi.attempt(1, Joi.string()),
  ajv: () => new Ajv().compile({ $async: true, type: 'string' })(1),
  valibot: () => v.parse(v.string(), 1),
  arktype: () => type('string').assert(1),
  yup: () => yup.string().strict().validate(1),
  classValidator: () => cv.validateOrReject(new Input()),
  expressValidator: async (req) => (await body('a').exists().run(req), validationResult(req).throw()),
  mongoose: () => new mongoose.Document({ a: 'x' }, new mongoose.Schema({ a: Number })).validate(),
  multer: multer({ limits: { fileSize: 1 } }).any(),
  formidable: (req) => formidable({ maxFieldsSize: 1 }).parse(req),
  jsonwebtoken: () => jsonwebtoken.verify(jsonwebtoken.sign({ exp: 1 }, key), key),
  expressJwt: expressjwt({ secret: key, algorithms: ['HS256'] }),
  jose: () => jose.jwtVerify('x', key),
  joseSigning: () => new jose.SignJWT({}).sign(key),
  axios: () => axios.get(`http://${closed}`, { proxy: false }),
  got: () => got(`http://${closed}`, { retry: { limit: 0 } }),
  ky: (req) => ky(`http://${req.headers.host}`, { retry: 0 }),
  pg: () => new pg.Pool({ connectionString: postgresUrl }).query(duplicate),
  drizzle: () => drizzle(postgresUrl).execute(duplicate),
  drizzleDown: () => drizzle(`postgres://${closed}`).execute(duplicate),
  kysely: () => kysely().selectFrom('teams').where('id', '=', 9).executeTakeFirstOrThrow(),
  mysql: () => mysql.createPool(mysqlUrl).query(duplicate),
  mysqlDown: () => mysql.createPool(`mysql://${closed}`).query(duplicate),
  sequelize: () => new Sequelize(postgresUrl, { dialectModule: pg, logging: false }).query(duplicate),
  byClass: () => Promise.reject(new MissingUser()),
};

const ErrorHandler = createErrorHandler({
  logging: false,
  presets: [
    ...Object.values(presets)
      .filter((each) => typeof each === 'function')
      .map((make) => make()),
    byClass(Missing, () => new ErrorHandler('notFound')),
  ],
});
const app = express();
for (const [name, fail] of Object.entries(FAILURES)) app.post(`/${name}`, fail);
const server = app.use(ErrorHandler.middleware()).listen(0, '127.0.0.1');
await once(server, 'listening');

const replies = {};
for (const name of Object.keys(FAILURES)) {
  const form = new FormData();
  form.append('a', name === 'multer' ? new File(['text'], 'a') : 'text');
  const reply = await fetch(`http://127.0.0.1:${server.address().port}/${name}`, {
    method: 'POST',
    body: form,
  });
  replies[name] = { status: reply.status, body: await reply.json() };
}
process.stdout.write(JSON.stringify(replies), () => process.exit());

import { abortedPipeline, axios, fetchClients, got, nodeFetch, superagent } from './clients/http-clients';
import { nodemailer } from './clients/nodemailer';
import { sailsHttp } from './clients/sails-http';
import { answeredCall, knownSdk, unansweredCall } from './clients/services';
import { drivers } from './databases/drivers';
import { bson, mongodb } from './databases/mongodb';
import { mongoosePaths, mongooseValidation } from './databases/mongoose';
import { objection, orms } from './databases/orms';
import { prisma } from './databases/prisma';
import { redis } from './databases/redis';
import { sequelize, sequelizeValidation } from './databases/sequelize';
import { sailsDisk, sailsMongoId, waterline, waterlineUsage } from './databases/waterline';
import { bodyParser } from './frameworks/express';
import { fastify } from './frameworks/fastify';
import { h3 } from './frameworks/h3';
import { hono } from './frameworks/hono';
import { koaBody } from './frameworks/koa';
import { nest } from './frameworks/nest';
import { sailsInputs } from './frameworks/sails-inputs';
import type { Library } from './library';
import { jsonParse } from './system/json';
import { network, system } from './system/node';
import { firebase } from './tokens/firebase';
import { expressJwt, jose, jsonwebtoken, koaJwt, koaJwtWithoutToken } from './tokens/jwt';
import { oauth2Server } from './tokens/oauth';
import { challenges, oauthClient } from './tokens/passport';
import { formidable } from './uploads/formidable';
import { multer } from './uploads/multer';
import { ajv } from './validators/ajv';
import { classValidator } from './validators/class-validator';
import { expressValidation } from './validators/express-validation';
import { expressValidator } from './validators/express-validator';
import { joi } from './validators/joi';
import { openApiValidator } from './validators/openapi-validator';
import { standardSchema } from './validators/standard-schema';
import { tsoa } from './validators/tsoa';
import { yup } from './validators/yup';
import { zod } from './validators/zod';

/**
 * The first library to claim an error has it. So wrappers come before the errors that they copy, and general signs come
 * last.
 */
export const LIBRARIES: readonly Library[] = [
  ...[
    zod,
    joi,
    expressValidation,
    yup,
    ajv,
    classValidator,
    expressValidator,
    standardSchema,
    tsoa,
    openApiValidator,
  ],
  ...[sequelizeValidation, waterlineUsage, mongooseValidation, mongoosePaths, bson, objection, sailsInputs],
  ...[axios, fetchClients, nodeFetch, got, superagent, abortedPipeline, sailsHttp, knownSdk, oauthClient],
  nodemailer,
  ...[sequelize, prisma, waterline, sailsDisk, sailsMongoId, mongodb, orms, drivers, redis],
  ...[expressJwt, koaJwt, koaJwtWithoutToken, jsonwebtoken, jose, firebase, challenges, oauth2Server],
  ...[multer, formidable, nest, hono, fastify, h3, bodyParser, koaBody],
  ...[answeredCall, unansweredCall, network, system, jsonParse],
];

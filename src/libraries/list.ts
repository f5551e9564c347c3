import { axios, fetchClients, got, superagent } from './clients/http-clients';
import { services } from './clients/services';
import { drivers } from './databases/drivers';
import { mongodb, mongoosePaths, mongooseValidation } from './databases/mongoose';
import { objectionNotFound, orms } from './databases/orms';
import { prisma } from './databases/prisma';
import { sequelize, sequelizeValidation } from './databases/sequelize';
import { waterline, waterlineUsage } from './databases/waterline';
import { bodyParser } from './frameworks/express';
import { fastify } from './frameworks/fastify';
import { hono } from './frameworks/hono';
import { nest } from './frameworks/nest';
import type { Library } from './library';
import { jsonParse } from './system/json';
import { network, system } from './system/node';
import { expressJwt, jose, jsonwebtoken } from './tokens/jwt';
import { formidable } from './uploads/formidable';
import { multer } from './uploads/multer';
import { ajv } from './validators/ajv';
import { classValidator } from './validators/class-validator';
import { expressValidator } from './validators/express-validator';
import { joi } from './validators/joi';
import { openApiValidator } from './validators/openapi-validator';
import { standardSchema } from './validators/standard-schema';
import { yup } from './validators/yup';
import { zod } from './validators/zod';

const VALIDATORS = { zod, joi, yup, ajv, classValidator, expressValidator, standardSchema };
const MODELS = { sequelizeValidation, waterlineUsage, mongooseValidation, mongoosePaths, objectionNotFound };
const CLIENTS = { axios, fetchClients, got, superagent };
const DATABASES = { sequelize, prisma, waterline, mongodb, orms, drivers };
const MIDDLEWARE = { expressJwt, jsonwebtoken, jose, multer, formidable, openApiValidator };
const FRAMEWORKS = { nest, hono, fastify };
const GENERAL = { services, bodyParser, network, system, jsonParse };

/** The first to claim an error has it: wrappers come before what they copy, and general signs last. */
export const LIBRARIES = {
  ...VALIDATORS,
  ...MODELS,
  ...CLIENTS,
  ...DATABASES,
  ...MIDDLEWARE,
  ...FRAMEWORKS,
  ...GENERAL,
};

export const IN_ORDER: readonly Library[] = Object.values(LIBRARIES);

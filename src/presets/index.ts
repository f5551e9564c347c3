import { isFromPostgres } from '../libraries/databases/orms';
import { definePreset } from './define';

export type { Preset } from '../types/config';
export type { PresetOptions } from './define';

const OF_SQL = ['duplicate', 'malformedId', 'foreignKey', 'unavailable'] as const;
const OF_ORMS = [...OF_SQL, 'notFound', 'optimisticLock'] as const;

/** Answers the errors of Zod 3, Zod 4 and Zod Mini. */
export const zod = definePreset('zod');

/**
 * Answers the issues of Valibot, ArkType and any other library that follows Standard Schema. You can throw an error, a
 * result or a list.
 */
export const standardSchema = definePreset('standardSchema');

/** Answers the errors of Joi, also behind celebrate and express-validation. */
export const joi = definePreset('joi');

/** Answers the errors of Yup. */
export const yup = definePreset('yup');

/** Answers Ajv 8's `ValidationError` or `validate.errors` itself, and the errors of express-openapi-validator. */
export const ajv = definePreset('ajv');

/** Answers what class-validator's `validateOrReject` rejects with, or the list from `validate`. */
export const classValidator = definePreset('classValidator');

/**
 * Answers what express-validator's `validationResult(req).throw()` throws, or its `array()`. That library names no
 * rule, so a field is `required` or has an `invalid_value`.
 */
export const expressValidator = definePreset('expressValidator');

/**
 * Answers the errors of Postgres, MySQL, MariaDB and SQLite, also inside Drizzle, Knex, Objection, TypeORM, Kysely or
 * MikroORM.
 */
export const sql = definePreset('sql', { others: OF_ORMS });

/** Answers only those errors of `sql()` that come from Postgres. */
export const postgres = definePreset('sql', {
  others: OF_SQL,
  part: { name: 'postgres', has: isFromPostgres },
});

/** Answers the errors of Sequelize 6. */
export const sequelize = definePreset('sequelize', { others: OF_ORMS });

/**
 * Answers the errors of Prisma 6 and 7. A `PrismaClientValidationError` is a query that the app built wrongly, and
 * stays a 500.
 */
export const prisma = definePreset('prisma', { others: [...OF_SQL, 'notFound'] });

/** Answers the errors of Waterline, the ORM of Sails. */
export const waterline = definePreset('waterline', { others: OF_SQL });

/** Answers the errors of Mongoose 8 and 9, and those of the MongoDB driver, with or without Mongoose. */
export const mongoose = definePreset('mongoose', {
  others: ['duplicate', 'notFound', 'malformedId', 'optimisticLock', 'unavailable'],
});

/** Answers the errors of Multer. */
export const multer = definePreset('multer', { usual: ['badUpload'], others: ['fileTooLarge'] });

/** Answers the errors of Formidable 3, which does not say which field failed. */
export const formidable = definePreset('formidable', {
  usual: ['badUpload'],
  others: ['fileTooLarge'],
});

/** Answers a bad, expired or missing token in jsonwebtoken, express-jwt, koa-jwt, jwks-rsa, jose and firebase-admin. */
export const jwt = definePreset('jwt', {
  usual: ['tokenExpired', 'tokenInvalid'],
});

/**
 * Answers a failed call of an HTTP client, an SDK or a proxy. A request that the app built wrongly stays a 500. So does
 * one that it cancelled, except in node-fetch, gaxios and Azure's SDKs, where any abort is a 504.
 */
export const upstream = definePreset('upstream', {
  usual: ['upstreamFailed'],
  others: ['upstreamTimeout'],
});

import { isFromPostgres } from '../libraries/databases/orms';
import { definePreset } from './define';

export type { Preset } from '../types/config';
export type { PresetOptions } from './define';

const OF_SQL = ['duplicate', 'malformedId', 'foreignKey', 'unavailable'] as const;
const OF_ORMS = [...OF_SQL, 'notFound', 'optimisticLock'] as const;

/** Zod 3, Zod 4 and Zod Mini. */
export const zod = definePreset('zod');

/** Valibot, ArkType, and whatever else carries Standard Schema issues: as an error, a result or a list. */
export const standardSchema = definePreset('standardSchema');

/** Joi, also behind celebrate and express-validation. */
export const joi = definePreset('joi');

/** Yup. */
export const yup = definePreset('yup');

/** Ajv 8's `ValidationError` or `validate.errors` itself, and express-openapi-validator. */
export const ajv = definePreset('ajv');

/** What class-validator's `validateOrReject` rejects with, or the list from `validate`. */
export const classValidator = definePreset('classValidator');

/** What `validationResult(req).throw()` throws, or its `array()`. It names no rule, so a field is `required` or has an `invalid_value`. */
export const expressValidator = definePreset('expressValidator');

/** Postgres, MySQL, MariaDB and SQLite: bare, or inside Drizzle, Knex, Objection, TypeORM, Kysely or MikroORM. */
export const sql = definePreset('sql', { others: OF_ORMS });

/** The part of `sql` that is about Postgres. */
export const postgres = definePreset('sql', {
  others: OF_SQL,
  part: { name: 'postgres', has: isFromPostgres },
});

/** Sequelize 6. */
export const sequelize = definePreset('sequelize', { others: OF_ORMS });

/** Prisma 6 and 7. A `PrismaClientValidationError` is a query that the app built wrongly, and stays a 500. */
export const prisma = definePreset('prisma', { others: [...OF_SQL, 'notFound'] });

/** Waterline, the ORM of Sails. */
export const waterline = definePreset('waterline', { others: OF_SQL });

/** Mongoose 8 and 9, and the MongoDB driver's errors that it passes on. */
export const mongoose = definePreset('mongoose', {
  others: ['duplicate', 'notFound', 'malformedId', 'optimisticLock', 'unavailable'],
});

/** Multer. */
export const multer = definePreset('multer', { usual: ['badUpload'], others: ['fileTooLarge'] });

/** Formidable 3. It does not say which field failed. */
export const formidable = definePreset('formidable', {
  usual: ['badUpload'],
  others: ['fileTooLarge'],
});

/** jsonwebtoken, express-jwt, koa-jwt, jwks-rsa, jose and Firebase. */
export const jwt = definePreset('jwt', {
  usual: ['tokenExpired', 'tokenInvalid'],
});

/** HTTP clients, SDKs and proxies. A request that the app built wrongly, or cancelled, stays a 500. */
export const upstream = definePreset('upstream', {
  usual: ['upstreamFailed'],
  others: ['upstreamTimeout'],
});

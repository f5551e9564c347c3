export type { Preset } from '../types/config';
export type { PresetOptions } from './shared/define';

export { ajv } from './ajv';
export { classValidator } from './class-validator';
export { expressValidator } from './express-validator';
export { formidable } from './formidable';
export { joi } from './joi';
export { jwt } from './jwt';
export { mongoose } from './mongoose';
export { multer } from './multer';
export { prisma } from './prisma';
export { sequelize } from './sequelize';
export { postgres, sql } from './sql';
export { standardSchema } from './standard-schema';
export { upstream } from './upstream';
export { waterline } from './waterline';
export { yup } from './yup';
export { zod } from './zod';

import api from './index.cjs';
import type { Ponds } from './types.js';

export const ponds: Ponds = api.ponds;
export default ponds;
export { createPonds } from './create-ponds.js';
export { dispatch } from './dispatch.js';
export { errors, type ErrorType } from './errors.js';
export { PublicError } from './public-error.js';
export type { EntryPointOptions } from '../factory/class-option.js';
export type { Pond, PondRequest, PondResponse, Ponds, Transforms } from './types.js';

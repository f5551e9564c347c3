import createErrorHandler from './index.cjs';

export { byClass } from './factory/by-class.js';
export { createErrorHandler };
export default createErrorHandler;
export type * from './types/index.js';

import createErrorHandler from './index.cjs';

export { createErrorHandler };
export default createErrorHandler;
export type * from './types/index.js';

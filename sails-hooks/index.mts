import hook from './index.cjs';

export default hook;
export type { SailsConfig } from './types.js';

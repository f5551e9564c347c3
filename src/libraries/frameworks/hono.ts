import { isStatus } from '../../error/status';
import type { Library } from '../library';
import { headersOf, statedStatus } from './conventions';

export const hono: Library = {
  kind: 'middleware',
  claims: ({ getResponse }) => typeof getResponse === 'function',
  // Its middleware redirects by throwing, too.
  stated: (error) => ({
    status: statedStatus(error, isStatus),
    headers: error.res ? headersOf((error.res as Response).headers) : undefined,
  }),
};

import { isStatus } from '../../error/status';
import type { Library, Stated } from '../library';
import { statedStatus } from './conventions';

export const hono: Library = {
  kind: 'middleware',
  claims: ({ getResponse }) => typeof getResponse === 'function',
  // Its middleware redirects by throwing, too.
  stated: (error) => ({
    status: statedStatus(error, isStatus),
    headers: headersOf(error.res as Response | undefined),
  }),
};

function headersOf(response: Response | undefined): Stated['headers'] {
  if (!response) return undefined;
  const cookies = response.headers.getSetCookie();
  return { ...Object.fromEntries(response.headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) };
}

import { findStatus } from '../error/status';
import { nearest, refuse, type Check } from '../values/check';

export function aStatusOf(httpCodes: Readonly<Record<string, number>>): Check {
  return (status, path) => {
    if (findStatus(status, httpCodes) !== undefined) return;
    const hint = typeof status === 'string' ? ` such as "${nearest(status, Object.keys(httpCodes))}"` : '';
    refuse(path, `a number from 200 to 999 or a status name${hint}`, status);
  };
}

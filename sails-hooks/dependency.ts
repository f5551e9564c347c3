import { createRequire } from 'node:module';
import { attempt } from '../src/values/read';
import type { Sails } from './types';

/**
 * Loads the copy of a package that Sails itself uses. Sails may be installed in the app, beside this package or
 * globally.
 */
export function dependencyOfSails<T>(sails: Sails, name: string): T | undefined {
  for (const base of [`${sails.config.appPath}/app.js`, __filename, require.main?.filename ?? __filename]) {
    const found = attempt(() => createRequire(createRequire(base).resolve('sails'))(name) as T);
    if (found) return found;
  }
  return undefined;
}

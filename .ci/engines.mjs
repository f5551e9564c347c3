import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Gives the version of Node that the package in `folder` needs, if this one is older. Its `engines` must read `>=22.19`. */
export function newerNodeNeededBy(folder) {
  const { engines } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const needed = /^>=([\d.]+)$/.exec(engines?.node)?.[1];
  return needed && process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0
    ? needed
    : undefined;
}

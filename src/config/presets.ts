import { FACTORY_NAME, PRESET_STATUSES } from '../error/brand';
import { aFunction, type Check } from '../values/check';
import { read, readText } from '../values/read';
import { aStatusOf } from './status';

/** Checks for a function, and refuses one of ours that has yet to be called, such as `zod` in place of `zod()`. */
export const aFactorysResult: Check = (value, path) => {
  aFunction(value, path);
  const name = readText(value, FACTORY_NAME);
  if (name) throw new TypeError(`error-negotiator: ${path} must be called: write ${name}()`);
};

export function checkPresetStatuses(
  presets: readonly unknown[],
  httpCodes: Readonly<Record<string, number>>,
): void {
  for (const [index, preset] of presets.entries()) {
    for (const status of Object.values(read(preset, PRESET_STATUSES) ?? {})) {
      if (status !== undefined) aStatusOf(httpCodes)(status, `the status of config.presets[${index}]`);
    }
  }
}

import { read, readText } from '../values/read';
import { aFunction, type Check } from './check';
import { aStatusOf } from './status';

/** On a built-in preset's factory: its name. */
export const PRESET_FACTORY = Symbol.for('error-negotiator.presetFactory');
/** On a built-in preset: the statuses given in its options. */
export const PRESET_STATUSES = Symbol.for('error-negotiator.presetStatuses');

export const aPreset: Check = (value, path) => {
  aFunction(value, path);
  const name = readText(value, PRESET_FACTORY);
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

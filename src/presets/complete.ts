import type { PresetName } from '../libraries/library';
import type * as presets from './index';

/** This does not compile if a library can name a preset that `index.ts` does not export. */
export type EveryPreset = Pick<typeof presets, PresetName>;

// What the pipeline knows of a built-in preset.
import type { Library, PresetName } from '../libraries/library';
import type { Preset } from '../types/config';
import type { ErrorHandler, Status } from '../types/error';
import type { Members } from '../values/read';
import { once } from '../values/remember';
import type { Core } from './core';
import type { CoreContext } from './exchange';

/** This symbol is not registered, because another copy of this package has `Library` objects of its own. */
export const BUILT_IN_PRESET = Symbol();

export interface BuiltInPreset {
  readonly name: string;
  /** The preset answers the libraries that have this as their `preset`. */
  readonly of: PresetName;
  readonly keepsWords: boolean;
  /** Every reply that the preset can give, for OpenAPI. */
  readonly replies: readonly { status: Status<string>; message: string }[];
  answer(error: Members, context: CoreContext, library: Library): ErrorHandler | undefined;
}

export function builtInOf(preset: object): BuiltInPreset | undefined {
  return (preset as { [BUILT_IN_PRESET]?: BuiltInPreset })[BUILT_IN_PRESET];
}

/** Makes the function that lists the presets for a library. The app's own presets are listed for every library. */
export function presetChooser(presets: readonly Preset<string>[]): Core['presetsFor'] {
  const chosen = new Map<Library, Preset<string>[]>();
  return (library) =>
    once(chosen, library, () => {
      const list = presets.filter((preset) => [undefined, library.preset].includes(builtInOf(preset)?.of));
      if (library.yieldsToApp)
        list.sort((first, second) => Number(!builtInOf(second)) - Number(!builtInOf(first)));
      return list;
    });
}

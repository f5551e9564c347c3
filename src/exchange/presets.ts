// What the pipeline knows of a built-in preset.
import type { Library, PresetName } from '../libraries/library';
import type { Preset } from '../types/config';
import type { ErrorHandler, Status } from '../types/error';
import type { Members } from '../values/read';
import type { Core } from './core';
import type { CoreContext } from './exchange';

/** Not registered: another copy of this package has libraries of its own. */
export const BUILT_IN_PRESET = Symbol();

export interface BuiltInPreset {
  readonly name: string;
  /** The `preset` of the libraries that it answers. */
  readonly of: PresetName;
  readonly keepsWords: boolean;
  /** All that it can answer with. */
  readonly replies: readonly { status: Status<string>; message: string }[];
  answer(error: Members, context: CoreContext, library: Library): ErrorHandler | undefined;
}

export function builtInOf(preset: object): BuiltInPreset | undefined {
  return (preset as { [BUILT_IN_PRESET]?: BuiltInPreset })[BUILT_IN_PRESET];
}

/** The app's own presets see every error. */
export function presetChooser(presets: readonly Preset<string>[]): Core['presetsFor'] {
  const chosen = new Map<Library, Preset<string>[]>();
  let count = presets.length;
  return (library) => {
    // An app may add to `config.presets`.
    if (count !== presets.length) chosen.clear();
    count = presets.length;
    let list = chosen.get(library);
    if (!list) {
      list = presets.filter((preset) => [undefined, library.preset].includes(builtInOf(preset)?.of));
      if (library.yieldsToApp)
        list.sort((first, second) => Number(!builtInOf(second)) - Number(!builtInOf(first)));
      chosen.set(library, list);
    }
    return list;
  };
}

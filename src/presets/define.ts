import { FACTORY_NAME, PRESET_STATUSES } from '../error/brand';
import { isStatus } from '../error/status';
import { coreOf } from '../exchange/core';
import { BUILT_IN_PRESET, type BuiltInPreset } from '../exchange/exchange';
import { unexpected } from '../exchange/unexpected';
import { answerTo, type Failure } from '../libraries/failures';
import { bugInside, identify } from '../libraries/identify';
import { LIBRARIES } from '../libraries/list';
import type { Preset } from '../types/config';
import type { Status } from '../types/error';
import type { Inline } from '../types/inline';
import { is, shape } from '../values/check';
import { attempt, isObject, type Members } from '../values/read';

export interface PresetOptions<F extends Failure = Failure> {
  /** One status for the preset's usual failure, as in `400`; or one per failure, as in `{ duplicate: 422 }`. */
  status?: Status<string> | { [Key in F]?: Status<string> | undefined } | undefined;
}

export type PresetFactory<F extends Failure> = Inline<(options?: PresetOptions<F>) => Preset>;

interface Definition<Usual, Other> {
  /** The failures that a single `status` applies to. Default: `validation`. */
  usual?: readonly Usual[];
  others?: readonly Other[];
  only?(this: void, error: Members): boolean;
}

// Names are checked by the factory, which knows the app's own.
const aStatus = is('a status name or number', (value) => typeof value === 'string' || isStatus(value));

export function definePreset<const Usual extends Failure = 'validation', const Other extends Failure = never>(
  name: string,
  names: readonly (keyof typeof LIBRARIES)[],
  { usual = ['validation' as Usual], others = [], only }: Definition<Usual, Other> = {},
): PresetFactory<Usual | Other> {
  const libraries = names.map((each) => LIBRARIES[each]);
  const byFailure = shape(Object.fromEntries([...usual, ...others].map((failure) => [failure, aStatus])));
  const checkOptions = shape({
    status: (value, path) => (isObject(value) ? byFailure : aStatus)(value, path),
  });

  const factory: PresetFactory<Usual | Other> = (options = {}) => {
    checkOptions(options, `${name}()`);
    const { status } = options;
    const statuses: Partial<Record<Failure, Status<string>>> =
      typeof status === 'object'
        ? { ...status }
        : Object.fromEntries(usual.map((failure) => [failure, status]));

    const answer: BuiltInPreset['answer'] = (err, scope, library) => {
      const { req, core } = scope;
      const finding = attempt(() => only?.(err) !== false && library.finding?.(err, { req }));
      if (!finding || bugInside(err, scope)) return undefined;
      if (finding === 'fault') return unexpected(core, err);
      const { status, message, headers } = answerTo(finding.failure);
      return new core.ErrorHandler(statuses[finding.failure] ?? status, message, {
        errors: finding.errors,
        headers: headers && { ...headers },
        cause: err,
      });
    };
    // For an app that calls it by hand, and for another copy of this package.
    const preset: Preset = (err, req, ErrorHandler) => {
      const library = identify(err);
      return libraries.includes(library)
        ? answer(err as Members, { req, core: coreOf(ErrorHandler) }, library)
        : undefined;
    };
    return Object.assign(preset, { [PRESET_STATUSES]: statuses, [BUILT_IN_PRESET]: { libraries, answer } });
  };
  return Object.assign(factory, { [FACTORY_NAME]: name });
}

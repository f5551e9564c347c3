import { FACTORY_NAME, PRESET_STATUSES, PRESET_WORDING } from '../../error/brand';
import { isStatus } from '../../error/status';
import { coreOf } from '../../exchange/core';
import { unexpected } from '../../exchange/unexpected';
import type { Preset } from '../../types/config';
import type { Status } from '../../types/error';
import type { Inline } from '../../types/inline';
import { is, shape } from '../../values/check';
import { attempt, isObject, type Members } from '../../values/read';
import { answerTo, type Failure, type Finding } from './vocabulary';

export interface PresetOptions<F extends Failure = Failure> {
  /** One status for the preset's usual failure, as in `400`; or one per failure, as in `{ duplicate: 422 }`. */
  status?: Status<string> | { [Key in F]?: Status<string> | undefined } | undefined;
}

export type PresetFactory<F extends Failure> = Inline<(options?: PresetOptions<F>) => Preset>;

interface Definition<F extends Failure> {
  name: string;
  /** The failures that a single `status` applies to. */
  usual: readonly F[];
  others?: readonly F[];
  /** For a library with errors that have nothing but their text. Without it, the preset sees no such error. */
  wording?: RegExp;
  /** A `fault` is the server's own, in an error whose status would blame the client. */
  recognise(this: void, err: Members, req: unknown): Finding<NoInfer<F>> | 'fault' | undefined;
}

// Names are checked by the factory, which knows the app's own.
const aStatus = is('a status name or number', (value) => typeof value === 'string' || isStatus(value));

export function definePreset<F extends Failure>(definition: Definition<F>): PresetFactory<F> {
  const { name, usual, others = [], wording, recognise } = definition;
  const byFailure = shape(Object.fromEntries([...usual, ...others].map((failure) => [failure, aStatus])));
  const checkOptions = shape({
    status: (value, path) => (isObject(value) ? byFailure : aStatus)(value, path),
  });

  const factory: PresetFactory<F> = (options = {}) => {
    checkOptions(options, `${name}()`);
    const { status } = options;
    const statuses: Partial<Record<Failure, Status<string>>> =
      typeof status === 'object'
        ? { ...status }
        : Object.fromEntries(usual.map((failure) => [failure, status]));

    const preset: Preset = (err, req, ErrorHandler) => {
      // What cannot be read as the library's error is a look-alike.
      const finding = isObject(err) && attempt(() => recognise(err, req));
      if (!finding) return undefined;
      if (finding === 'fault') return unexpected(coreOf(ErrorHandler), err);
      const { status, message, headers } = answerTo(finding.failure);
      return new ErrorHandler((statuses[finding.failure] ?? status) as Status, message, {
        errors: finding.errors,
        headers: headers && { ...headers },
        cause: err,
      });
    };
    return Object.assign(preset, { [PRESET_STATUSES]: statuses, [PRESET_WORDING]: wording ?? null });
  };
  return Object.assign(factory, { [FACTORY_NAME]: name });
}

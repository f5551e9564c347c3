import { FACTORY_NAME, PRESET_STATUSES } from '../error/brand';
import { BORROWED } from '../error/origin';
import { findStatus, isStatus } from '../error/status';
import { coreOf } from '../exchange/core';
import { BUILT_IN_PRESET, type BuiltInPreset } from '../exchange/presets';
import { unexpected } from '../exchange/unexpected';
import { asSubmitted } from '../fields/entry';
import { withholdTexts } from '../guard/texts';
import { bugInside } from '../libraries/caught-bug';
import { chainOf } from '../libraries/chain';
import { answerTo, type Failure } from '../libraries/failures';
import { identify } from '../libraries/identify';
import type { PresetName } from '../libraries/library';
import { LIBRARIES } from '../libraries/list';
import { appsPublicMessage, statusGivenByApp } from '../libraries/ownership';
import type { Preset } from '../types/config';
import type { Status } from '../types/error';
import type { Inline } from '../types/inline';
import { is, shape, type Check } from '../values/check';
import { attempt, isObject, type Members } from '../values/read';

export interface PresetOptions<F extends Failure = Failure> {
  /**
   * One status such as `400`, which applies to the failure that the preset answers most, such as `validation`. Or an
   * object with a status for each failure, as in `{ duplicate: 422 }`.
   */
  status?: Status<string> | { [Key in F]?: Status<string> | undefined } | undefined;
  /**
   * With `'library'`, a validator's own text is each field error's message. That can quote the client's value back to
   * the client.
   */
  messages?: 'library' | undefined;
}

export type PresetFactory<F extends Failure> = Inline<(options?: PresetOptions<F>) => Preset>;

interface Definition<Usual, Other> {
  /** The failures that a single `status` applies to. Default: `validation`. */
  usual?: readonly Usual[];
  others?: readonly Other[];
  /** For a preset that answers only some errors of another: the name that it goes by, and which errors those are. */
  part?: { name: string; has(error: Members): boolean };
}

// Any name passes here. `createErrorHandler` checks it later, because only that knows the app's own names.
const aStatus = is('a status name or number', (value) => typeof value === 'string' || isStatus(value));

function optionsCheck(of: PresetName, failures: readonly Failure[]): Check {
  const byFailure = shape(Object.fromEntries(failures.map((failure) => [failure, aStatus])));
  const hasWords = LIBRARIES.some((library) => library.preset === of && library.listed !== undefined);
  return shape({
    status: (value, path) => (isObject(value) ? byFailure : aStatus)(value, path),
    messages: is("'library', on a validator's preset", (value) => value === 'library' && hasWords),
  });
}

export function definePreset<const Usual extends Failure = 'validation', const Other extends Failure = never>(
  of: PresetName,
  { usual = ['validation' as Usual], others = [], part }: Definition<Usual, Other> = {},
): PresetFactory<Usual | Other> {
  const name = part?.name ?? of;
  const factory: PresetFactory<Usual | Other> = (options = {}) => {
    optionsCheck(of, [...usual, ...others])(options, `${name}()`);
    const { status } = options;
    const keepsWords = options.messages === 'library';
    const statuses: Partial<Record<Failure, Status<string>>> =
      typeof status === 'object'
        ? { ...status }
        : Object.fromEntries(usual.map((failure) => [failure, status]));

    const answer: BuiltInPreset['answer'] = (err, context, library) => {
      const { req, core } = context;
      const finding = attempt(
        () => part?.has(err) !== false && library.finding?.(err, { req, keepsWords }, chainOf(err, context)),
      );
      if (!finding || bugInside(err, context)) return undefined;
      if (finding === 'fault') return unexpected(core, err);

      const { failure, errors } = finding;
      const { status, message, headers: usualHeaders } = answerTo(failure);
      const headers = finding.headers ?? usualHeaders;
      const usualStatus = statuses[failure] ?? finding.status ?? status;
      const given = statusGivenByApp(err, context, core.config.strictStatus);
      // A status that the app gave outranks the preset's. The preset still adds its field errors if that status is a
      // 4xx.
      const fits =
        given === findStatus(usualStatus, core.config.httpCodes) || (errors && Number(given) < 500);
      if (given !== undefined && !fits) return undefined;

      // If the app has given the error words of its own beside that status, they outrank the preset's too.
      const ownWords = given === undefined ? undefined : appsPublicMessage(err, given, context);
      const borrowed = finding.keepsMessage ? String(err.message) : ownWords;
      const error = new core.ErrorHandler(given ?? usualStatus, borrowed ?? message, {
        errors: library.kind === 'database' ? errors?.map((entry) => asSubmitted(entry, req)) : errors,
        headers: headers && { ...headers },
        cause: err,
      });
      // A borrowed text is checked, because a validator's may quote what one of the app's checks threw.
      if (!keepsWords && borrowed === undefined) return error;
      return withholdTexts(error, undefined, ownWords ? { ...BORROWED, key: message } : BORROWED);
    };
    // The pipeline calls `answer` directly. This function is for an app that calls the preset by hand, and for another
    // copy of this package.
    const preset: Preset = (err, req, ErrorHandler) => {
      const library = identify(err);
      return library.preset === of
        ? answer(err as Members, { req, core: coreOf(ErrorHandler) }, library)
        : undefined;
    };
    const replies = [...usual, ...others].map((failure) => ({
      ...answerTo(failure),
      status: statuses[failure] ?? answerTo(failure).status,
    }));
    return Object.assign(preset, {
      [PRESET_STATUSES]: statuses,
      [BUILT_IN_PRESET]: { name, of, keepsWords, replies, answer },
    });
  };
  return Object.assign(factory, { [FACTORY_NAME]: name });
}

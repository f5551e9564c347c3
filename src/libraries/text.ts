// Takes the submitted values out of an error's text, for the log.
import { attempt, isObject } from '../values/read';
import type { Library } from './library';
import { LIBRARIES } from './list';

const QUOTED = LIBRARIES.filter((library) => 'mask' in library && 'isQuotedIn' in library);

/** Lists the libraries whose values may be in a text that an error of the library `own` carries. */
export function librariesQuotedIn(text: string, own: Library | undefined): Library[] {
  // An error may quote another library's text, as an SDK may quote a database's. But a database's own error needs only
  // its own rules, which know its dialect.
  const isQuoted = (each: Library) =>
    each !== own &&
    !(
      own?.mask &&
      each.kind === 'database' &&
      (own.kind === 'database' || (own.preset && own.preset === each.preset))
    ) &&
    (each.mayBeQuotedIn?.(text) ?? each.isQuotedIn!(text));
  const quoted = QUOTED.filter(isQuoted);
  return own?.mask ? [own, ...quoted] : quoted;
}

export function maskLibraryValues(text: string, libraries: readonly Library[], error: unknown): string {
  const members = isObject(error) ? error : {};
  return libraries.reduce((left, library) => attempt(() => library.mask!(left, members)) ?? '', text);
}

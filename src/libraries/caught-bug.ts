// A validator reports whatever one of the app's checks throws as an issue, even a bug or an outage.
import { attempt, isObject, readText, type Members } from '../values/read';
import type { Context } from './context';
import { identify } from './identify';
import { isFromOutside } from './private';
import { isInputCheck } from './system/bugs';

/** Matches the names of the errors that no check throws on purpose, such as `TypeError`. */
const NAME_OF_BUG = /^(?:Type|Reference|Range|Assertion|Timeout|Abort)Error$/;

/** Finds the app's own bug among the issues of a validator's error. */
export function bugInside(error: unknown, context?: Context): unknown {
  const caught = attempt(() => identify(error, context).caught?.(error as Members));
  return caught?.find((thrown) => {
    if (!isObject(thrown) || isInputCheck(thrown)) return false;
    return NAME_OF_BUG.test(readText(thrown, 'name') ?? '') || isFromOutside(thrown);
  });
}

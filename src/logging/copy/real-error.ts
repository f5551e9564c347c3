// Turns a safe copy into a real `Error`, because trackers read a stack and follow a cause only on one of those.
import { pauseStacks, resumeStacks } from '../../error/stack';
import type { SafeError } from './safe-error';

export function realError(copy: SafeError): Error {
  const { name, message = '', stack, cause, errors, ...facts } = copy;
  // With a stack of its own, the error would show our frames, and would keep alive all that they refer to.
  const limit = pauseStacks();
  const error = new Error(message);
  resumeStacks(limit);

  const members = {
    name,
    stack: stack ?? (message ? `${name}: ${message}` : name),
    cause: cause && realError(cause),
    errors: errors?.map(realError),
  };
  for (const [key, value] of Object.entries(members))
    if (value !== undefined) Object.defineProperty(error, key, { value, writable: true, configurable: true });
  // The facts are taken by their names, because a logger may have left a symbol of its own on the copy.
  return Object.assign(error, Object.fromEntries(Object.entries(facts)));
}

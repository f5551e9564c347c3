import type { Core } from '../src/core';
import { answer } from '../src/pipeline/answer';
import type { Door } from '../src/pipeline/exchange';
import { read } from '../src/values/read';
import { badRequestDoor, failureDoor, forbiddenDoor, notFoundDoor } from './doors';
import type { ResponseContext, Sails } from './types';

const DOORS: Record<string, Door> = {
  negotiate: failureDoor,
  serverError: failureDoor,
  notFound: notFoundDoor,
  badRequest: badRequestDoor,
  forbidden: forbiddenDoor,
};

/** Replaces Sails' stock error responses. `false` if the responses hook is off or has changed. */
export function rewireResponses(sails: Sails, core: Core): boolean {
  const responses = sails.hooks.responses?.middleware;
  if (typeof responses?.serverError !== 'function') return false;

  for (const [name, door] of Object.entries(DOORS)) {
    const isAppsOwn = read(responses[name], 'globalId') !== undefined;
    if (isAppsOwn) continue;
    responses[name] = function (this: ResponseContext, value: unknown) {
      return Promise.resolve(answer(core, this.req, this.res, value, door));
    };
  }
  return true;
}

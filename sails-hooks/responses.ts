import type { Core } from '../src/exchange/core';
import { hostFor } from '../src/hosts/choose';
import { answer, type Flow } from '../src/pipeline/answer';
import { read } from '../src/values/read';
import { badRequestFlow, failureFlow, forbiddenFlow, notFoundFlow } from './flows';
import type { ResponseContext, Sails } from './types';

const FLOWS: Record<string, Flow> = {
  negotiate: failureFlow,
  serverError: failureFlow,
  notFound: notFoundFlow,
  badRequest: badRequestFlow,
  forbidden: forbiddenFlow,
};

/** Replaces Sails' stock error responses. `false` if the responses hook is off or has changed. */
export function rewireResponses(sails: Sails, core: Core): boolean {
  const responses = sails.hooks.responses?.middleware;
  if (typeof responses?.serverError !== 'function') return false;

  for (const [name, flow] of Object.entries(FLOWS)) {
    const isAppsOwn = read(responses[name], 'globalId') !== undefined;
    if (isAppsOwn) continue;
    responses[name] = function (this: ResponseContext, value: unknown) {
      return Promise.resolve(answer(core, hostFor(this.req, this.res), value, flow));
    };
  }
  return true;
}

import type { Core } from '../src/exchange/core';
import { hostFor } from '../src/hosts/choose';
import { answer, type Flow } from '../src/pipeline/answer';
import { read } from '../src/values/read';
import { badRequestFlow, forbiddenFlow, negotiateFlow, notFoundFlow, serverErrorFlow } from './flows';
import type { ResponseContext, Sails } from './types';

const FLOWS: Record<string, Flow> = {
  negotiate: negotiateFlow,
  serverError: serverErrorFlow,
  notFound: notFoundFlow,
  badRequest: badRequestFlow,
  forbidden: forbiddenFlow,
};

/** Replaces Sails' stock error responses. `false` if the responses hook is off or has changed. */
export function rewireResponses(sails: Sails, core: Core): boolean {
  const responses = sails.hooks.responses?.middleware;
  if (typeof responses?.serverError !== 'function') return false;

  const appsOwn = Object.keys(FLOWS).filter((name) => read(responses[name], 'globalId') !== undefined);
  if (appsOwn.length > 0) {
    sails.log.info(
      `error-negotiator: ${appsOwn.map((name) => `api/responses/${name}.js`).join(', ')}: the app's own, and not rewired.`,
    );
  }

  for (const [name, flow] of Object.entries(FLOWS)) {
    if (!appsOwn.includes(name)) responses[name] = responseFor(core, flow);
  }
  return true;
}

export function responseFor(core: Core, flow: Flow) {
  return function (this: ResponseContext, value: unknown): Promise<void> {
    return Promise.resolve(answer(core, hostFor(this.req, this.res), value, flow));
  };
}

import type { Core } from '../src/exchange/core';
import { hostFor } from '../src/hosts/choose';
import { answer, type Flow } from '../src/pipeline/answer';
import { read } from '../src/values/read';
import { RESPONSES } from './flows';
import type { ResponseContext, Sails } from './types';

/** Replaces Sails' stock error responses. It returns `false` if the responses hook is off or has changed. */
export function rewireResponses(sails: Sails, core: Core): boolean {
  const responses = sails.hooks.responses?.middleware;
  if (typeof responses?.serverError !== 'function') return false;

  const appsOwn = Object.keys(RESPONSES).filter((name) => isAppsOwn(responses[name]));
  if (appsOwn.length > 0) {
    sails.log.info(
      `error-negotiator: ${appsOwn.map((name) => `api/responses/${name}.js`).join(', ')}: the app's own, and not rewired.`,
    );
  }

  for (const [name, flowFor] of Object.entries(RESPONSES)) {
    if (!appsOwn.includes(name)) responses[name] = responseFor(core, flowFor());
  }
  return true;
}

export function isAppsOwn(response: unknown): boolean {
  return read(response, 'globalId') !== undefined;
}

export function responseFor(core: Core, flow: Flow) {
  return function (this: ResponseContext, value: unknown): Promise<void> {
    return Promise.resolve(answer(core, hostFor(this.req, this.res), value, flow));
  };
}

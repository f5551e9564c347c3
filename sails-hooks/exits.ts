// An actions2 exit with no `responseType` calls `res.send` itself. So each failing exit is given a response of ours.
import { isErrorStatus } from '../src/error/status';
import type { Core } from '../src/exchange/core';
import type { Flow } from '../src/pipeline/answer';
import { read, type Members } from '../src/values/read';
import { exitFlow, RESPONSES } from './flows';
import { isAppsOwn, responseFor } from './responses';
import type { Sails } from './types';

/** Points each failing exit at a response of ours. It returns `false` if the responses hook is off. */
export function rewireExits(sails: Sails, core: Core): boolean {
  const responses = sails.hooks.responses?.middleware;
  if (!responses || !sails.getActions) return false;

  const rewire = () => {
    for (const action of Object.values(sails.getActions!())) {
      const exits = read(action.toJSON?.(), 'exits') ?? {};
      for (const [name, exit] of Object.entries(exits as Record<string, Members>)) {
        // After the app reloads its actions, the exit may already have the name that we give it below.
        const type = String(exit.responseType).replace(/^exit .* as /s, '');
        // Each exit gets a response of its own, because an action may turn off the `X-Exit` header that would name the
        // exit.
        const response = `exit ${name} ${String(exit.statusCode)} as ${type}`;
        const flow = isAppsOwn(responses[type]) ? undefined : flowFor(name, type, exit.statusCode);
        if (!flow) continue;
        exit.responseType = response;
        responses[response] ??= responseFor(core, flow);
      }
    }
  };
  // Other hooks may still register actions, and an app may reload them.
  sails.on('router:before', rewire);
  return true;
}

function flowFor(exit: string, responseType: string, status: unknown): Flow | undefined {
  // The output of `success` is the reply that the app wants, whatever its status.
  if (responseType === '')
    return isErrorStatus(status) && exit !== 'success' ? exitFlow(exit, status) : undefined;
  // The names `error` and `success` say nothing of what went wrong, so they make no message.
  const isNamed = exit !== 'error' && exit !== 'success' && Object.hasOwn(RESPONSES, responseType);
  return isNamed ? RESPONSES[responseType as keyof typeof RESPONSES](exit) : undefined;
}

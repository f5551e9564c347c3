// An actions2 exit with no `responseType` calls `res.send` itself. Given one, it calls that response instead.
import { isErrorStatus } from '../src/error/status';
import type { Core } from '../src/exchange/core';
import { read, type Members } from '../src/values/read';
import { exitFlow } from './flows';
import { responseFor } from './responses';
import type { Sails } from './types';

/** `false` if the responses hook is off. */
export function rewireExits(sails: Sails, core: Core): boolean {
  const responses = sails.hooks.responses?.middleware;
  if (!responses || !sails.getActions) return false;

  const rewire = () => {
    for (const action of Object.values(sails.getActions!())) {
      const exits = read(action.toJSON?.(), 'exits') ?? {};
      for (const [name, exit] of Object.entries(exits as Record<string, Members>)) {
        const status = exit.statusCode;
        // One for each exit, since an action may turn `X-Exit` off.
        const response = `exit ${name} ${String(status)}`;
        if (!isErrorStatus(status) || (exit.responseType !== '' && exit.responseType !== response)) continue;
        exit.responseType = response;
        responses[response] ??= responseFor(core, exitFlow(name, status));
      }
    }
  };
  // Other hooks may still register actions, and an app may reload them.
  sails.on('router:before', rewire);
  return true;
}

import type { Core } from '../src/exchange/core';
import { buildClass, warnOfMisspeltKey } from './build-class';
import { rewireExits } from './exits';
import { passOnBodyErrors, passOnSessionErrors } from './http-middleware';
import { rewireResponses } from './responses';
import { rewireRouter } from './router';
import type { Sails, SailsHook } from './types';

/** The Sails hook. Export it from `api/hooks/error-handler.js`. */
export function errorHandlerHook(app: object): SailsHook {
  const sails = app as Sails;
  const missing: string[] = [];
  let core: Core;

  return {
    // This runs before any hook initialises, so that models, helpers and actions find the class as they load.
    configure() {
      core = buildClass(sails);
      if (!passOnBodyErrors(sails)) missing.push('its body parser, skipper');
      whenLoaded(sails, 'session', () => {
        if (!passOnSessionErrors(sails)) missing.push('its session middleware');
      });
    },

    initialize(done) {
      warnOfMisspeltKey(sails);
      if (!rewireRouter(sails, core)) missing.push("its router's default handlers");
      whenLoaded(sails, 'responses', () => {
        if (!rewireResponses(sails, core)) missing.push('its responses hook');
        if (sails.config.errorhandler?.exits !== false && !rewireExits(sails, core))
          missing.push('its actions');
        if (missing.length > 0) {
          sails.log.warn(
            `error-negotiator: some errors may keep Sails' own replies. Not found in Sails: ${missing.join('; ')}.`,
          );
        }
        done();
      });
    },
  };
}

/**
 * Runs `action` once the hook has loaded, or at once if it is disabled. A disabled hook never reports that it has
 * loaded.
 */
function whenLoaded(sails: Sails, hook: 'session' | 'responses', action: () => void): void {
  if (sails.hooks[hook]) sails.after(`hook:${hook}:loaded`, action);
  else action();
}

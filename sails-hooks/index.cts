// Sails calls the export itself, and ends the process if it finds a lone `.default`.
import { errorHandlerHook } from './hook';
import type { SailsConfig, SailsHook } from './types';

function hook(sails: object): SailsHook {
  return errorHandlerHook(sails);
}

declare namespace hook {
  export type { SailsConfig };
}

export = hook;

// Sails calls the export itself, and ends the process if it finds a lone `.default`.
import { errorHandlerHook } from './hook';
import type * as types from './types';

function hook(sails: object): types.SailsHook {
  return errorHandlerHook(sails);
}

declare namespace hook {
  export type SailsConfig<Custom extends string = never> = types.SailsConfig<Custom>;
}

export = hook;

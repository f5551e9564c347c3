import * as options from '../factory/class-option';
import * as registry from './create-ponds';
import * as routes from './dispatch';
import * as errorTypes from './errors';
import * as publicError from './public-error';
import * as types from './types';

// These are re-exports and not aliases, so that an app's declarations can name the types through this entry point.
namespace api {
  export const ponds = registry.createPonds();
  // The registry's methods are exported too, because some compilers take the whole module for its default export.
  export const { exists, get, set, transform } = ponds;
  export import createPonds = registry.createPonds;
  export import dispatch = routes.dispatch;
  export import errors = errorTypes.errors;
  export import PublicError = publicError.PublicError;
}

Object.assign(api, { default: api.ponds });
declare namespace api {
  const registry: Ponds;
  export import EntryPointOptions = options.EntryPointOptions;
  export import ErrorType = errorTypes.ErrorType;
  export import Pond = types.Pond;
  export import PondRequest = types.PondRequest;
  export import PondResponse = types.PondResponse;
  export import Ponds = types.Ponds;
  export import Transforms = types.Transforms;
  export { registry as default };
}

export = api;

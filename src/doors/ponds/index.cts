import type * as options from '../core-option';
import { createPonds } from './create-ponds';
import { dispatch } from './dispatch';
import * as errorTypes from './errors';
import * as publicError from './public-error';
import type * as types from './types';

const ponds = createPonds();
const { errors } = errorTypes;
const { PublicError } = publicError;

// With the registry's methods, since some compilers take the whole module for its default export.
const api = { ...ponds, default: ponds, ponds, createPonds, dispatch, errors, PublicError };

declare namespace api {
  export type DoorOptions = options.DoorOptions;
  export type ErrorType = errorTypes.ErrorType;
  export type Pond = types.Pond;
  export type PondRequest = types.PondRequest;
  export type PondResponse = types.PondResponse;
  export type Ponds = types.Ponds;
  export type PublicError = publicError.PublicError;
  export type Transforms = types.Transforms;
}

export = api;

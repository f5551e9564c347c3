import { dispatchError } from 'error-negotiator/bonfire';
import ponds, { errors, PublicError, type Pond } from 'error-negotiator/ponds';

const pond: Pond = { data: () => dispatchError(), error: (err, req, res) => res.json(err) };
ponds.set('v1', pond);
export const error: PublicError = new PublicError(errors.NotFound);

import { createPonds, dispatch, errors, PublicError } from 'error-negotiator/ponds';

export const ponds = createPonds({ ErrorHandler: undefined });
export const handlers = [ponds.get('v1'), ponds.get('v1', false), dispatch(() => 1)] as const;
export const routes = dispatch.all({ list: () => [] });
export const error = new PublicError(errors.NotFound, { info: undefined });
export const json = error.toJSON();
export class Own extends PublicError {}
ponds.transform({ data: undefined });

import createErrorHandler from 'error-negotiator';
import {
  createErrorMiddleware,
  dispatchError,
  DispatchErrorCustom,
  errorMiddleware,
} from 'error-negotiator/bonfire';
import ponds, { createPonds, dispatch, errors, PublicError } from 'error-negotiator/ponds';
import express, { type Request, type Response } from 'express';

const ErrorHandler = createErrorHandler({ httpCodes: { overQuota: 429 } });

ponds.set('v1', {
  data: (data, req, res) => res.json(data),
  error: (err, req, res) => res.send(err.pascalId),
});
createPonds({ ErrorHandler }).set('v2', {
  data: (data: string[], req: Request, res: Response) => res.type('text').send(data.join()),
  error: async (err, req: Request, res: Response) => res.render('error', err.toJSON()),
});
ponds.transform({ error: (err: Error) => new PublicError(errors.Database, { err }) });

const routes = dispatch.all({ list: (req) => req.query, show: async (req: Request) => req.ip });
const mixed = dispatch.all({ pageSize: 20, list: (req) => req.query });
export const pageSize: number = mixed.pageSize;
express().get('/', mixed.list);
// @ts-expect-error not one of the object's keys
void routes.remove;

express()
  .get(
    '/',
    routes.list,
    routes.show,
    dispatch((req) => req.params.id),
  )
  .use(ponds.get('v1'))
  .use(ponds.get('v1', false))
  .use(errorMiddleware, createErrorMiddleware({ ErrorHandler }));

export function lengthOf(text?: string): number {
  if (text === undefined) dispatchError('422 | Missing', { field: 'text' });
  return text.length;
}
export const dispatchers = [DispatchErrorCustom(), new DispatchErrorCustom({ dividers: ['**'] })];
// @ts-expect-error a misspelt option
DispatchErrorCustom({ divider: ':' });

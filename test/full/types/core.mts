import createErrorHandler, {
  byClass,
  type Body,
  type Config,
  type ErrorHandler as Instance,
} from 'error-negotiator';
import express, { type Request, type Response } from 'express';
import pino from 'pino';
import winston from 'winston';

class QuotaError extends Error {
  limit = 1;
}

const ErrorHandler = createErrorHandler({
  httpCodes: { overQuota: 429 },
  constructors: {
    QuotaError: (err: QuotaError, req: Request, E) => new E('overQuota', ['max %s', err.limit, req.ip]),
    Declines: (err, req, E) => (err.code === req.headers.x ? new E('gone') : undefined),
    Async: async (err, req, E) => new E(404, err.message),
    Named: (): Instance => new ErrorHandler('conflict'),
    // @ts-expect-error a misspelt status name
    Misspelt: (err, req, E) => new E('overQouta'),
  },
  customizeBody: (error, body, req) => (body.url = req.url),
  beforeResponse: (error, body, req: Request, res: Response) =>
    res.set('X-Status', `${error.statusNumber()}`),
});

new ErrorHandler('notFound');
new ErrorHandler('404', 'x', [{ fields: ['a'], message: ['min %s', 1] }], { any: 'detail' });
new ErrorHandler('overQuota', 'x', { code: 1, data: { a: 1 }, headers: { 'Retry-After': 1 }, cause: null });
// @ts-expect-error a misspelt status name
new ErrorHandler('notFuond');
// @ts-expect-error another class's status name
new (createErrorHandler())('overQuota');
// @ts-expect-error a misspelt option
new ErrorHandler(400, 'x', { header: {} });
// @ts-expect-error a misspelt key
createErrorHandler({ customiseBody() {} });

export class Gone extends ErrorHandler {
  constructor() {
    super('gone');
  }
  override async generateBody(req?: object): Promise<Body> {
    return { ...(await super.generateBody(req)), extra: true };
  }
}

export const configs: Config[] = [console, pino(), winston.createLogger(), false as const].map((logging) => ({
  logging,
}));

express()
  .get('/', (req, res) =>
    Promise.resolve()
      .catch(ErrorHandler.mapErrors({ A: new Gone(), B: (err: QuotaError) => new ErrorHandler(err.limit) }))
      .catch(ErrorHandler.negotiate(req, res)),
  )
  .use(ErrorHandler.notFound())
  .use(ErrorHandler.middleware());

{
  const Class = createErrorHandler({ strictStatus: true, sseEvent: 'error', presets: [byClass(RangeError)] });
  interface Issue {
    path: string[];
    message: string;
  }
  const issues: Issue[] = [];
  new Class(422, 'bad', { errors: [{ path: 'a', message: 'b' }] });
  new Class(422, 'bad', [{ path: 'a', message: 'b' }]);
  new Class(422, 'bad', { errors: issues });
  new Class(422, 'bad', { errors: { qty: ['is blank'], name: 'is taken' } });
  (await Class.toReply(new Error())).status.toFixed();
}

const Reporting = createErrorHandler({ report: (_thrown, { fields }) => console.log(fields?.jobId) });
export const reported: Promise<void> = Reporting.report(new Error('A job'), { jobId: 7 });
export const retried = Reporting.report(new Error(), undefined, { level: 'warn', req: { headers: {} } });
// @ts-expect-error `false` is no level here.
export const silenced = Reporting.report(new Error(), {}, { level: false });
export const listener: (error: Error, client: object, attempt: number) => void = Reporting.report;
export const caught = Promise.reject(new Error()).catch(Reporting.report);
process.on('unhandledRejection', Reporting.report);

const Tracked = createErrorHandler({
  sample4xx: true,
  report: (_thrown, { cleaned }) => cleaned.stack?.length,
});
export const logFields: object | undefined = new Tracked(503, 'x', { logFields: { orderId: 7 } }).logFields;
Tracked.catalog({ busy: { status: 503 } }).busy({ logFields: { orderId: 7 } });
// @ts-expect-error The option takes no rate.
createErrorHandler({ sample4xx: 0.1 });
// @ts-expect-error An error's own fields are an object.
new Tracked(503, 'x', { logFields: 'order 7' });

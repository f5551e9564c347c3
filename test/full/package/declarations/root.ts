// Whatever an app gets from the package, it can export.
import { byClass, createErrorHandler } from 'error-negotiator';

export const ErrorHandler = createErrorHandler({ httpCodes: { overQuota: 429 } });
export const Plain = createErrorHandler();
export const { config, negotiate, mapErrors, toErrorHandler, catalog, middleware, notFound } = ErrorHandler;
export const { toResponse } = ErrorHandler;
export const response = toResponse(1);
export const handlers = [middleware(), notFound(), negotiate({}, {}), mapErrors({})] as const;
export const { translate, customizeBody, beforeResponse, constructors, presets, formats, logging } = config;

export const errors = catalog({ noUser: { status: 404, message: 'No user {id}' }, busy: { status: 503 } });
export const { noUser, busy } = errors;
export const made = noUser({ id: 1 });
export const code: 'noUser' = made.code;
export const otherCode: 'other' = busy({ code: 'other' }).code;

export const error = new ErrorHandler('overQuota');
export const parts = [error.toJSON(), error.generateBody(), error.headers, error.errors] as const;
export const { debug } = error.generateBody() as Awaited<ReturnType<typeof error.generateBody>>;
export class Gone extends ErrorHandler {}

abstract class Missing extends Error {
  abstract readonly id: number;
}
export const missing = byClass(Missing, (err, req, Class) => new Class('notFound', err.id.toFixed()));
createErrorHandler({
  httpCodes: { overQuota: 429 },
  presets: [missing, byClass(RangeError, (err, req, Class) => new Class('overQuota', err.message))],
});

// Under exactOptionalPropertyTypes.
const no = undefined;
createErrorHandler({ httpCodes: no, logging: no, presets: no, translate: no, requestId: no, debug: no });
createErrorHandler({ formats: [{ type: 'text/plain', render: () => '', headers: no }] });
createErrorHandler(config);
new ErrorHandler(400, no, { errors: no, code: no, data: no, headers: no });
catalog({ a: { status: 400, message: no, type: no, title: no, description: no, headers: no } });

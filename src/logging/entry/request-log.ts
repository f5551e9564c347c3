// Finds the logger that pino-http or Fastify has left on a request.
import { attempt, isObject, read, type Members } from '../../values/read';
import { isPino, pinoOrBunyan } from './dialects';
import { adapt, isLogger, type Log } from './log';

/** Gives the request's own logger, unless the app chose a logger itself. */
export function logOfRequest(log: Log, req: unknown): Log {
  const child = log.isDefault && read(req, 'log');
  if (!isObject(child)) return log;
  if (isPino(child)) {
    return {
      ...adapt(child, pinoOrBunyan),
      // If the request cannot be taken out, the default log gets the record.
      record: (...args) => (attempt(() => adapt(withoutRequest(child), pinoOrBunyan)) ?? log).record(...args),
    };
  }
  // Fastify takes any logger that is called as pino is. With no logger, every method of `req.log` is the same empty
  // function.
  const isFastifys = isObject(read(req, 'server')) && isLogger(child) && child.error !== child.debug;
  return isFastifys ? adapt(child, pinoOrBunyan) : log;
}

/**
 * pino-http binds the request to its child logger, with its headers and its query. This gives that logger with only the
 * request's id. pino cannot take a binding back, and its parent would lack the level and the redactions of the child. So the
 * text is replaced in which pino keeps the bindings.
 */
function withoutRequest(child: Members): Members {
  const key = Object.getOwnPropertySymbols(child).find(
    ({ description }) => description === 'pino.chindings',
  )!;
  const bindings = JSON.parse(`{${(child[key] as string).slice(1)}}`) as Members;
  // The option `customAttributeKeys` gives the request another name.
  const isRequest = (value: unknown) => isObject(read(value, 'headers')) && read(value, 'id') !== undefined;
  const names = Object.keys(bindings).filter((name) => name === 'req' || isRequest(bindings[name]));
  if (names.length === 0) return child;
  for (const name of names) bindings[name] = { id: read(bindings[name], 'id') };
  return Object.create(child, { [key]: { value: `,${JSON.stringify(bindings).slice(1, -1)}` } }) as Members;
}

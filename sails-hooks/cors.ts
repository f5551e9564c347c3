// Sails sets CORS headers in its router, which a request with a bad body or URL never reaches.
import { isErrorHandler } from '../src/error/brand';
import { isOpen } from '../src/exchange/exchange';
import type { Flow } from '../src/pipeline/answer';
import { attempt } from '../src/values/read';
import { pathIn } from '../src/values/submitted';
import { dependencyOfSails } from './dependency';
import type { Sails } from './types';

type Handler = (req: object, res: object, next: () => void) => void;
type Router = Handler & Record<string, (path: unknown, handler: Handler) => void>;

interface Binding {
  verb?: string;
  path?: unknown;
  target: Handler;
  options?: { _middlewareType?: string };
}

/**
 * Gives a flow that first runs the app's own CORS routes, and no others. It gives nothing if Express cannot be found.
 */
export function afterCors(sails: Sails, flow: Flow): Flow | undefined {
  const express = dependencyOfSails<{ Router(): Router }>(sails, 'express');
  if (!express) return undefined;

  let router = express.Router();
  sails.on('router:reset', () => (router = express.Router()));
  sails.on('router:bind', ({ verb = 'all', path = '/*', target, options }: Binding) => {
    if (options?._middlewareType?.startsWith('CORS HOOK')) router[verb]?.(path, target);
  });

  return {
    ...flow,
    *resolve(exchange) {
      const { host, req } = exchange;
      // The CORS routes would answer an `OPTIONS` themselves, so they do not get one.
      if (isOpen(exchange) && host.carriesText() && req.method !== 'OPTIONS') {
        const standIn = Object.assign(Object.create(req) as object, { url: decodable(req.url ?? '/') });
        yield new Promise<void>((done) => router(standIn, host.res, done));
      }
      const resolving = flow.resolve(exchange);
      return isErrorHandler(resolving) ? resolving : yield* resolving;
    },
  };
}

/** Escapes a path that cannot be decoded, because a router would stop at it. */
function decodable(url: string): string {
  return attempt(() => decodeURIComponent(pathIn(url))) ? url : url.replaceAll('%', '%25');
}

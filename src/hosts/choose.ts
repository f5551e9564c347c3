import type { RequestLike } from '../types/config';
import { attempt, isObject, read } from '../values/read';
import { DoubleHost, isDouble } from './double';
import { FastifyHost, isFastifyReply } from './fastify';
import { FetchHost } from './fetch';
import type { Host } from './host';
import { Http2Host, isHttp2 } from './http2';
import { KoaHost, koaResponseOf } from './koa';
import { isLambdaEvent } from './lambda';
import { isNodeResponse, NodeHost, type NodeRequest, type NodeResponse } from './node';
import { isHonoContext, requestOf } from './request';
import { UnknownHost } from './unknown';
import { isSocket, UpgradeHost } from './upgrade';
import { isVirtual, VirtualHost } from './virtual';

/** Finds the host that serves this request and response. It is chosen once, so that no later step has to ask. */
export function hostFor(givenReq: unknown, givenRes: unknown): Host {
  const req = (isObject(givenReq) ? givenReq : { headers: {} }) as unknown as NodeRequest;
  const res = givenRes as NodeResponse;
  return (
    attempt(() => (isSocket(res) ? new UpgradeHost(req, res) : nodeHostFor(req, res))) ??
    attempt(() => frameworkHostFor(req, res)) ??
    (isDouble(res) ? new DoubleHost(req, res) : new UnknownHost(req, res))
  );
}

/** Gives the request as its host would have it, where there is no response. It gives nothing for what is no request. */
export function requestFor(given: unknown): RequestLike | undefined {
  const isRequest = (each: unknown) =>
    isObject(read(each, 'headers')) || isHonoContext(each) || isLambdaEvent(each);
  return attempt(
    () => koaResponseOf(given)?.ctx.request ?? requestOf([given, read(given, 'raw')].find(isRequest)),
  );
}

function nodeHostFor(req: NodeRequest, res: NodeResponse): NodeHost | undefined {
  if (isVirtual(res)) return new VirtualHost(req, res);
  if (isHttp2(res)) return new Http2Host(req, res);
  return isNodeResponse(res) ? new NodeHost(req, res) : undefined;
}

/**
 * Finds the host for Fastify, Koa or Hono. A context may come as either argument, because Koa and Hono pass only that
 * to their last handler.
 */
function frameworkHostFor(req: unknown, res: unknown): Host | undefined {
  if (isFastifyReply(res)) {
    const node = nodeHostFor(res.request.raw, res.raw);
    // After `reply.hijack()`, Fastify sends nothing more for the route, so we write to Node's own response.
    const isHijacked = res.sent && node?.state() !== 'ended';
    return node && !isHijacked ? new FastifyHost(res.request, res, node) : node;
  }

  const koa = koaResponseOf(res) ?? koaResponseOf(req);
  if (koa) {
    const node = nodeHostFor(koa.req, koa.res);
    return node && koa.ctx.respond !== false ? new KoaHost(koa.ctx.request, koa, node) : node;
  }

  const context = [res, req].find(isHonoContext);
  return context && new FetchHost(context);
}

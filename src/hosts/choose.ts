import { attempt, isObject } from '../values/read';
import { DoubleHost } from './double';
import type { Host } from './host';
import { Http2Host, isHttp2 } from './http2';
import { isNodeResponse, NodeHost, type NodeRequest, type NodeResponse } from './node';
import { isVirtual, VirtualHost } from './virtual';

/** The host that serves this pair. Chosen once, so that no later step has to ask. */
export function hostFor(givenReq: unknown, givenRes: unknown): Host {
  const req = (isObject(givenReq) ? givenReq : { headers: {} }) as unknown as NodeRequest;
  const res = givenRes as NodeResponse;
  const host = attempt(() => {
    if (isVirtual(res)) return new VirtualHost(req, res);
    if (isHttp2(res)) return new Http2Host(req, res);
    return isNodeResponse(res) ? new NodeHost(req, res) : undefined;
  });
  return host ?? new DoubleHost(req, res);
}

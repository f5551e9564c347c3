import { setHeader } from './headers';
import { peek } from './peek';
import { isHttp2, type Req, type Res } from './types';

/** Discards what is left of the request's body, so that a client that is still sending gets to read. */
export function drainRequest(req: Req, res: Res): void {
  if (peek(req, 'destroyed') === true && req.complete === false) {
    // A failed `pipeline` has destroyed the request, and nothing can read the rest.
    if (!isHttp2(res)) setHeader(res, 'Connection', 'close');
  } else if (typeof peek(req, 'readableFlowing') === 'boolean') {
    // Node discards an untouched body by itself.
    req.unpipe?.();
    req.resume?.();
  }
}

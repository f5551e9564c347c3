// The host for an argument that is no response. It fails with the right call, and the pipeline logs that and the error
// itself.
import { DoubleHost } from './double';
import type { State } from './host';

export class UnknownHost extends DoubleHost {
  override state(): State {
    return 'open';
  }

  override headerNames(): string[] {
    return [];
  }

  override takeOver(): void {
    throw new TypeError(
      'error-negotiator: nothing was sent, because the second argument is no response. Call ' +
        '.catch(negotiate(req, res)) on Express, negotiate(request, reply) on Fastify, ' +
        'negotiate(ctx.request, ctx.response) on Koa, or return toResponse(error, request) on Hono and the like. ' +
        "A Nest filter must return nothing unless host.getType() is 'http'.",
    );
  }
}

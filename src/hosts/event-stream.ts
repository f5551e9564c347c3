// A reply that has begun as `text/event-stream` can still carry an error, as its last event.
import type { ResponseLike } from '../types/config';
import { attempt } from '../values/read';
import { headerMethodsOf } from './headers';
import { HeldHost } from './held';
import type { Host, State } from './host';

/**
 * The route may have failed in the middle of an event, and the protocol cannot take one back. So any open line is
 * closed, and what came before gets a name that nobody listens to. After a whole event, this sends none.
 */
const SET_ASIDE = ':\nevent: incomplete\n\n';

export function eventStreamOf(host: Host, event: string): Host | undefined {
  const end = host.state() === 'streaming' && attempt(() => host.eventStream?.());
  return end ? new EventStreamHost(host, event, end) : undefined;
}

class EventStreamHost extends HeldHost {
  /** The real response, with header methods that do not throw, since it is too late for headers. */
  override readonly res: ResponseLike;

  constructor(
    private readonly host: Host,
    private readonly event: string,
    private readonly end: (text: string) => void,
  ) {
    super(host.req);
    this.res = Object.assign(Object.create(host.res) as object, headerMethodsOf(this));
  }

  override state(): State {
    const state = this.host.state();
    return state === 'streaming' ? 'open' : state;
  }

  override tellRequestLogger(error: () => object): void {
    this.host.tellRequestLogger(error);
  }

  override carriesText(): boolean {
    return false;
  }

  /** JSON has no line break of its own, so no message can forge an event. */
  sendText(_status: number, json = 'null'): void {
    this.end(`${SET_ASIDE}event: ${this.event}\ndata: ${json}\n\n`);
  }

  override markAnswered(): void {
    this.host.markAnswered();
  }
}

// The host for a unit test's mock response, which may have no more than `status`, and `json` or `send`.
import { hasMethod, read } from '../values/read';
import type { State } from './host';
import { NodeHost, type NodeResponse } from './node';

export function isDouble(res: unknown): boolean {
  // A fetch `Response` has a `json` method too, but that one reads and does not send.
  const canSend = ['json', 'send', 'end', 'status'].some((key) => hasMethod(res, key));
  return canSend && typeof read(res, 'bodyUsed') !== 'boolean';
}

export class DoubleHost extends NodeHost {
  // This is kept on the host and not for the response, because tests often share one mock.
  private isAnswered = false;

  override state(): State {
    return this.isAnswered ? 'ended' : super.state();
  }

  override markAnswered(): void {
    this.isAnswered = true;
  }

  override carriesText(): boolean {
    return typeof this.raw.end === 'function';
  }

  override sendJson(status: number, value: unknown): void {
    const { raw } = this;
    if (raw.json || (raw.end && !raw.send)) return super.sendJson(status, value);
    // Many mocks have `json` and `send` only on what `status` returns.
    const chained = { ...raw, ...(this.setStatus(status) as NodeResponse | undefined) };
    (chained.json ?? chained.send ?? raw.send)!.call(raw, value);
  }

  override cut(): void {
    this.raw.destroy?.();
  }
}

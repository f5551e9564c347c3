// A unit test's double, which may have no more than `status` and `json`.
import { read } from '../values/read';
import type { State } from './host';
import { NodeHost } from './node';

export function isDouble(res: unknown): boolean {
  // A fetch `Response` has a `json` too, which reads.
  const canSend = typeof read(res, 'json') === 'function' || typeof read(res, 'end') === 'function';
  return canSend && typeof read(res, 'bodyUsed') !== 'boolean';
}

export class DoubleHost extends NodeHost {
  // Kept here and not by the response, since tests share one double.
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

  override cut(): void {
    this.raw.destroy?.();
  }
}

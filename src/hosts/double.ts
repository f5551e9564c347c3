// A unit test's double, which may have no more than `status` and `json`.
import type { State } from './host';
import { NodeHost } from './node';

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

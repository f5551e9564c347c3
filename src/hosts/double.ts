// A unit test's double, which may have no more than `status` and `json`.
import { NodeHost } from './node';

export class DoubleHost extends NodeHost {
  override carriesText(): boolean {
    return typeof this.raw.end === 'function';
  }
}

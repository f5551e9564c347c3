// The base of the hosts that have no response to write headers to. They hold the headers until the reply is whole.
import type { RequestLike } from '../types/config';
import { isList, read } from '../values/read';
import { headerMethodsOf, isValidHeader } from './headers';
import type { HeaderValue, Host, State } from './host';
import { writeJsonAsText } from './write';

export abstract class HeldHost implements Host {
  readonly res = headerMethodsOf(this);
  /** The names are in lower case. */
  protected readonly headers = new Map<string, string | string[]>();
  private isAnswered = false;

  constructor(readonly req: RequestLike) {}

  /** The state is `open` even when the client has left, because the caller needs a reply all the same. */
  state(): State {
    return this.isAnswered ? 'ended' : 'open';
  }

  hasReply(): boolean {
    return false;
  }

  departure(): readonly unknown[] | undefined {
    const signal = read(read(this.req, 'raw'), 'signal') as AbortSignal | undefined;
    return signal?.aborted && read(signal.reason, 'name') !== 'TimeoutError' ? [signal.reason] : undefined;
  }

  tellRequestLogger(_error: () => object): void {}

  carriesText(): boolean {
    return true;
  }

  status(): undefined {}

  setStatus(): void {}

  headerNames(): string[] {
    return [...this.headers.keys()];
  }

  getHeader(name: string): unknown {
    return this.headers.get(name.toLowerCase());
  }

  setHeader(name: string, value: HeaderValue): void {
    if (!isValidHeader(name, value)) throw new TypeError(`The header ${JSON.stringify(name)} is not valid`);
    const [key, texts] = [name.toLowerCase(), isList(value) ? value.map(String) : [String(value)]];
    this.headers.set(key, key === 'set-cookie' ? texts : texts.join(', '));
  }

  removeHeader(name: string): void {
    this.headers.delete(name.toLowerCase());
  }

  /** Lists the headers as pairs, with one pair for each cookie. */
  protected headerPairs(): [string, string][] {
    return [...this.headers].flatMap(([name, value]) =>
      [value].flat().map((each): [string, string] => [name, each]),
    );
  }

  takeOver(): void {}

  sendJson(status: number, value: unknown): void {
    writeJsonAsText(this, status, value);
  }

  abstract sendText(status: number, text: string | undefined): void;

  pending(): undefined {}

  markAnswered(): void {
    this.isAnswered = true;
  }

  cut(): void {}

  outcome(): Promise<unknown> | undefined {
    return undefined;
  }
}

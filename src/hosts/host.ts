import type { RequestLike, ResponseLike } from '../types/config';

export type HeaderValue = string | number | readonly string[];

/** How far the reply has come. Only an open one can still carry an error. We broke it, or the client has gone. */
export type State = 'open' | 'streaming' | 'ended' | 'broken' | 'gone';

/** One request's way out, whatever serves it. The pipeline sees nothing else of the framework. */
export interface Host {
  /** What the app's callbacks get. A host with no response of its own makes one for them. */
  readonly req: RequestLike;
  readonly res: ResponseLike;

  /** Whether its own handler keeps a status that the route set before it threw this. */
  heedsEarlierStatus?(thrown: unknown): boolean;
  /** Whether its own handler sends a 3xx that an error states. */
  readonly sendsRedirects?: boolean;
  /** Any above it is sent as 500. */
  readonly highestStatus?: number;

  /** Never throws. */
  state(): State;
  /** Whether a route has given its reply, sent or not. One that then passes the request on has not failed. */
  hasReply(): boolean;
  /** If the client has left, the errors with which its connection ended. */
  departure(): readonly unknown[] | undefined;
  /** Gives a request logger, such as pino-http, the error for its own line. */
  tellRequestLogger(error: () => object): void;
  /** Whether it can send any text, or nothing but a JSON value. */
  carriesText(): boolean;

  /** The status that the app has set so far. */
  status(): number | undefined;
  setStatus(status: number): void;

  /** In lower case. */
  headerNames(): string[];
  getHeader(name: string): unknown;
  /** Throws for a header that this host cannot send. */
  setHeader(name: string, value: HeaderValue): void;
  removeHeader(name: string): void;

  /** Clears away what the route left half done, other than headers. */
  takeOver(): void;
  sendJson(status: number, value: unknown): void;
  /** With no text, the reply has no body. */
  sendText(status: number, text: string | undefined): void;
  /** A promise while a handler of the app's may yet write the reply. */
  pending(): Promise<void> | undefined;
  /** From now on the state is `ended`, even where the response does not show it. */
  markAnswered(): void;
  /** Breaks off a reply that has begun, so that the client cannot take it for complete. */
  cut(): void;
  /** If the reply that has begun is an event stream: what writes a last text to it, and ends it. */
  eventStream?(): ((text: string) => void) | undefined;
  /** Where earlier middleware may yet answer: calls `last` if none has, with the status that it left. */
  afterOthers?(last: (status: number) => unknown): void;
  /** What the framework expects back from a handler that has answered, if anything. */
  outcome(): Promise<unknown> | undefined;
}

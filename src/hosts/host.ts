import type { RequestLike, ResponseLike } from '../types/config';

export type HeaderValue = string | number | readonly string[];

/**
 * How far the reply has come. Only an `open` one can still carry an error. `broken` means that our side destroyed the
 * connection, and `gone` that the client did.
 */
export type State = 'open' | 'streaming' | 'ended' | 'broken' | 'gone';

/** Writes the reply to one request, whichever framework serves it. The pipeline sees nothing else of the framework. */
export interface Host {
  /**
   * The request and the response that the app's callbacks get. A host with no response of its own makes one for them.
   */
  readonly req: RequestLike;
  readonly res: ResponseLike;

  /** Whether the framework's own error handler keeps a status that the route set before it threw this. */
  heedsEarlierStatus?(thrown: unknown): boolean;
  /** Whether the framework's own error handler sends a 3xx that an error states. */
  readonly sendsRedirects?: boolean;
  /** The highest status that this host can send. Any above it is sent as 500. */
  readonly highestStatus?: number;

  /** Says how far the reply has come. It never throws. */
  state(): State;
  /** Whether a route has given its reply, sent or not. One that then passes the request on has not failed. */
  hasReply(): boolean;
  /** If the client has left, this lists the errors with which its connection ended. */
  departure(): readonly unknown[] | undefined;
  /** Gives a request logger, such as pino-http, the error for its own line. */
  tellRequestLogger(error: () => object): void;
  /** Whether this host can send any text. Otherwise it can send nothing but a JSON value. */
  carriesText(): boolean;

  /** Gives the status that the app has set so far. */
  status(): number | undefined;
  setStatus(status: number): void;

  /** Lists the names of the headers that are set, in lower case. */
  headerNames(): string[];
  getHeader(name: string): unknown;
  /** Throws for a header that this host cannot send. */
  setHeader(name: string, value: HeaderValue): void;
  removeHeader(name: string): void;

  /** Clears away what the route left half done, other than headers. */
  takeOver(): void;
  sendJson(status: number, value: unknown): void;
  /** Sends the text as it is. With no text, the reply has no body. */
  sendText(status: number, text: string | undefined): void;
  /** Gives a promise to wait for if a handler of the app's may yet write the reply. */
  pending(): Promise<void> | undefined;
  /** From now on the state is `ended`, even where the response does not show it. */
  markAnswered(): void;
  /** Breaks off a reply that has begun, so that the client cannot take it for complete. */
  cut(): void;
  /**
   * If the reply that has begun is an event stream, this gives a function that writes a last text to it and ends it.
   */
  eventStream?(): ((text: string) => void) | undefined;
  /**
   * Only a host whose earlier middleware may yet answer has this. It calls `last` if none does, with the status that
   * was left.
   */
  afterOthers?(last: (status: number) => unknown): void;
  /** Gives what the framework expects back from a handler that has answered, if anything. */
  outcome(): Promise<unknown> | undefined;
}

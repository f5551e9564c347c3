import type { RouteParam } from './route-params';

/** A secret that a request carried. */
export interface Secret {
  /** The name under which the request carried it. */
  readonly name: string;
  readonly value: string;
  readonly isCookie: boolean;
  /** Most secrets are in no text, so these two are only found out when a text seems to have it. */
  isGenerated?: boolean;
  isCommon?: boolean;
}

/** One of the ways in which a message may write a secret. */
export interface Form {
  readonly text: string;
  /** The first and the last characters of the text, by which it is sought. */
  readonly head: string;
  readonly tail: string;
  readonly secret: Secret;
}

/** The secrets of one request. Most requests have none. */
export interface Secrets {
  readonly forms: Form[];
  /** Adds the encoded forms that this text can have. It gives `false` if there are too many. */
  readonly addEncoded: (text: string) => boolean;
}

/** What the log may not show of a request's path. */
export interface PathTokens {
  /** The route's parameters that have a secret's name. */
  readonly secrets: readonly RouteParam[];
  /** The values that the route names as ids. */
  readonly ids: readonly string[];
  /** Each way in which a text may quote a hidden segment, by its first two characters. The longest comes first. */
  readonly quotes: Map<number, Quote[]>;
}

export interface Quote {
  readonly text: string;
  readonly shown: string;
  /** Whether the route gives the segment a secret's name. */
  readonly isSecret: boolean;
}

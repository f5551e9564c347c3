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

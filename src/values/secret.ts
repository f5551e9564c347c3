/** A secret that a request carried. */
export interface Secret {
  /** The name under which the request carried it. */
  readonly name: string;
  readonly isCookie: boolean;
  /** Whether a program seems to have made the secret, as it does a token or a UUID. */
  readonly isGenerated: boolean;
  /** Whether the secret is sought only where it follows its name, as a short or everyday value is. */
  readonly onlyAfterName: boolean;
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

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
  readonly secret: Secret;
}

/** Holds forms by their first characters, and by their last. */
export interface Index {
  readonly byStart: Map<number, Form[]>;
  readonly byEnd: Map<number, Form[]>;
}

/** The forms of a request's secrets, arranged so that one pass over a text finds them all. Most requests have none. */
export interface Secrets {
  all?: Index;
  /** The forms that are long enough to reach from the middle of a long text into its ends. */
  farReaching?: Index;
  /** The forms that are too short for an index, by their whole text. */
  short?: Map<string, Form[]>;
  /** How many forms there are. */
  size: number;
  /** Adds the encoded forms that this text can have. It gives `false` if there are too many. */
  addEncoded(text: string): boolean;
}

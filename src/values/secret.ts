/** A secret that a request carried, in one of the ways in which a message may write it. */
export interface Secret {
  text: string;
  /** The name under which the request carried it. */
  name: string;
  /** Whether a program seems to have made the secret, as it does a token or a UUID. */
  isGenerated: boolean;
  isCookie: boolean;
  /** Whether the secret is sought only where it follows its name, as a short or everyday value is. */
  onlyAfterName: boolean;
}

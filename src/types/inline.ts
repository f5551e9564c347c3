/**
 * An app's declarations can name only the types that an entry point exports. A type made with this has no name,
 * so the compiler writes it out there.
 */
export type Inline<T> = T;

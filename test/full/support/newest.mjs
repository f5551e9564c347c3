import { inject } from 'vitest';

/** `{ folder, names }` while the tests run with the libraries in `test/full/versions/newest`, and otherwise nothing. */
export const newest = inject('newest');
export const LIBRARY_SET = newest ? 'newest' : 'usual';

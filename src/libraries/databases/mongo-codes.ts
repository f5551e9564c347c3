// MongoDB's error codes. The tests ask a real server for their names.

export const DUPLICATE = new Set<unknown>([11000, 11001]);
export const SCHEMA_REFUSAL = 121;

export const REFUSED_VALUE = new Set<unknown>([
  ...[16755, 16756, 13026, 13027, 13067, 13068, 16804], // a location that a geo index cannot take
  ...[17261, 17262], // a language that a text index does not know
  ...[10334, 17280, 17419, 17420], // a document or a key that is too large
]);

/** The messages of these codes quote nothing but the program's own names, and the log keeps them whole. */
export const QUOTES_ONLY_PROGRAM = new Set<unknown>([
  ...[40324, 15952, 17276], // an unknown stage, group operator or variable in a pipeline
  ...[85, 86], // an index that exists with another name, or with other options
]);

/** These are the codes on which the driver itself tries again, and those for a timeout, a conflict and a full disk. */
export const UNAVAILABLE = new Set<unknown>([
  ...[6, 7, 89, 9001], // the network
  ...[91, 189, 10058, 10107, 11600, 11602, 13435, 13436, 133, 134], // a shutdown or a failover
  ...[24, 50, 64, 202, 262, 290, 11601], // a time limit, or an operation that was ended from outside
  ...[112, 14031], // a write conflict, and a full disk
]);

/** The server and the driver put these labels on a failure that may pass if it is tried again. */
export const PASSING_LABELS = new Set<unknown>([
  'TransientTransactionError',
  'RetryableWriteError',
  'SystemOverloadedError',
]);

/** The server sends no `codeName` for a failed write, so the log takes the commonest from here. */
export const CODE_NAMES = new Map<unknown, string>([
  [2, 'BadValue'],
  [9, 'FailedToParse'],
  [14, 'TypeMismatch'],
  [28, 'PathNotViable'],
  [40, 'ConflictingUpdateOperators'],
  [66, 'ImmutableField'],
  [121, 'DocumentValidationFailure'],
  [11000, 'DuplicateKey'],
]);

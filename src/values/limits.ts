// The limits on the work for one error. A client chooses the size of much that an error holds, and two such sizes must
// never be multiplied. Each limit is above what an honest request brings. docs/limits.md states them for users.

/** No form has more fields than this, and no client shows more errors. */
export const MAX_FIELD_ERRORS = 1000;
/** The field errors that we build take at most this many bytes, in any format. */
export const MAX_FIELD_ERRORS_BYTES = 1_000_000;
/** A field's name is cut here. One key of a record can be in the path of every issue. */
export const MAX_FIELD_NAME = 500;
/** A longer message in a schema is not kept. No author writes so much, so it must quote the input. */
export const MAX_FIELD_MESSAGE = 10_000;
/** No more issues are read than this. It is above `MAX_FIELD_ERRORS`, because several issues can make one field error. */
export const MAX_ISSUES = 5000;
/** Building field errors ends after this many characters of the issues' paths, messages and values. */
export const MAX_ISSUE_WORK = 600_000;
/** Messages that a getter builds from issues are read until those of one chain have this many characters. */
export const MAX_LAZY_MESSAGE = 1_000_000;

/** The walk down an error's causes ends at this depth, and the log shows this many of them. */
export const MAX_CAUSES = 10;
/** The walk also ends after this many errors, because an `AggregateError` can have one for each item of a request. */
export const MAX_LINKS = 100;

/** A logged text that is longer loses its middle. */
export const MAX_LOGGED = 16_000;
/**
 * Texts that are longer than `MAX_LOGGED` are left out of the log once one error has spent this many characters. A bulk
 * insert has the database's reason after all of its query, which takes a whole search to reach.
 */
export const MAX_SEARCHED_WHOLE = 300_000;
/** After this many characters, its short texts are left out too. */
export const MAX_SEARCHED = 500_000;
/** Only this much of a query is read for the `query` of a log entry, or for the columns of a duplicate. */
export const MAX_QUERY = 20_000;
/** A text is left out of the log if it quotes its causes more often than this. */
export const MAX_QUOTATIONS = 200;
/** The search for a request's secrets compares at most this many characters, in all the texts of one error. */
export const MAX_COMPARED = 5_000_000;
/**
 * This many secrets are sought in each of their encodings, and one more for every `SECRET_SIZE` characters of the
 * request. So an import of many users is still searched.
 */
export const MAX_ENCODED_SECRETS = 1200;
export const SECRET_SIZE = 100;
/** `logFields` keeps this many members, at all depths together. */
export const MAX_LOG_FIELDS = 10_000;
/** This many members of a request are read to find out what it carried, and this many of the instances in it. */
export const MAX_REQUEST_MEMBERS = 20_000;

/** One 4xx of each kind is logged as a sample in this time. */
export const SAMPLE_INTERVAL_MS = 60_000;
/** A class remembers this many kinds of 4xx. So a client that varies a name or a code can fill neither the log nor the heap. */
export const MAX_KINDS = 1000;

/** At most this many bytes of the default log wait for a stdout that is blocked. */
export const MAX_WAITING_BYTES = 16_000_000;
/** At exit, the default log gives up on a reader that has taken nothing for this long. */
export const EXIT_PATIENCE_MS = 2000;
/** At exit, it waits this long in all. Before that, it keeps a process alive until the reader has been idle this long. */
export const EXIT_LIMIT_MS = 10_000;

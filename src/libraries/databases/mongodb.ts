// The errors of MongoDB and its driver, and those of Mongoose that are not about a schema.
import { reworded } from '../../fields/authored';
import { find } from '../../values/find';
import { MAX_QUERY } from '../../values/limits';
import { startWithin } from '../../values/marks';
import { isError, isList, isObject, isText, read, readText, type Members } from '../../values/read';
import { extendsClass } from '../classes';
import { duplicate, invalid, malformedId, type Finding } from '../failures';
import type { Library } from '../library';
import {
  CODE_NAMES,
  DUPLICATE,
  PASSING_LABELS,
  QUOTES_ONLY_PROGRAM,
  REFUSED_VALUE,
  SCHEMA_REFUSAL,
  UNAVAILABLE,
} from './mongo-codes';
import { fieldsOfDuplicate } from './mongo-duplicate';
import { schemaErrors } from './mongo-schema';
import {
  fieldsInMongoText,
  MONGO_COPY,
  MONGO_WORDING,
  withoutCopiedMongoValues,
  withoutMongoValues,
} from './mongo-text';
import { withoutSqlValues } from './sql-text';

/** Matches the names of the driver's and Mongoose's errors, such as `MongoServerError`. */
const MONGO_NAME = /^(?:Mongo(?:ose)?[A-Z]|PoolClearedOnNetworkError$)/;
/** Matches the names of the errors for an outage, such as `MongoNetworkError`. */
const UNREACHABLE_NAME =
  /^(?:Mongo(?:(?:ose)?ServerSelection|Network(?:Timeout)?|PoolCleared|WaitQueueTimeout|OperationTimeout|StalePrimary)|PoolClearedOnNetwork)Error$/;
/** Matches what BSON says of a malformed id, such as `input must be a 24 character hex string`. */
const BAD_ID_WORDING = /24 (?:hex )?character|^UUID string /;
/** Matches the start of a failed read. A result that is too large has the code of a document that is, but is no refusal. */
const DURING_A_READ = /Executor error during (?:aggregat|find\b|getMore)/;
/** Matches `to execute command { find: "people"`, and captures the command and its collection. */
const FORBIDDEN_COMMAND = /^not authorized on \S+ to execute command \{ (\w{1,64}): (?:"([\w.$-]{1,255})")?/;

export const mongodb: Library = {
  kind: 'database',
  preset: 'mongoose',
  claims: isMongoError,
  isQuotedIn: (text) => MONGO_WORDING.test(text),
  mayBeQuotedIn: (text) => MONGO_WORDING.test(text) || MONGO_COPY.test(text),
  // A spread of Mongoose's `DocumentNotFoundError` has no member with its words, but they always start alike.
  said: (error) => serversTextOf(error) ?? ('numAffected' in error && !error.name && 'No document found'),
  hasOwnCode: ({ code, errorResponse }) => code === read(errorResponse, 'code'),
  mask: maskMongo,
  facts: mongoFacts,
  finding: mongoFinding,
};

/** Claims the errors of BSON, such as that of `new ObjectId('abc')`. */
export const bson: Library = {
  kind: 'validator',
  preset: 'mongoose',
  claims: ({ name }) => /^BSON(?:Type)?Error$/.test(String(name)),
  finding: ({ message }) => (BAD_ID_WORDING.test(String(message)) ? malformedId(undefined) : undefined),
  // BSON may start a message with the value, and put no quotes around it.
  mask: (text) =>
    BAD_ID_WORDING.test(text) && !/["']/.test(text) ? text : withoutMongoValues(text, 'no words'),
};

export function isMongoError(error: Members): boolean {
  return (
    MONGO_NAME.test(String(error.name)) ||
    // A spread of the driver's error has lost the name.
    error.errorLabelSet instanceof Set ||
    ('numAffected' in error &&
      (error.name === 'DocumentNotFoundError' || ('filter' in error && 'query' in error))) ||
    (error.name === 'VersionError' && 'modifiedPaths' in error) ||
    (/^(?:Object(?:Parameter|Expected)|ParallelSave)Error$/.test(String(error.name)) &&
      extendsClass(error, 'MongooseError'))
  );
}

function serversTextOf({ errorResponse }: Members): string | undefined {
  return readText(errorResponse, 'errmsg') ?? readText(errorResponse, 'message');
}

function maskMongo(text: string, error: Members): string {
  if (!isMongoError(error)) return withoutCopiedMongoValues(text);
  // The driver's words for an outage have the address and the time limit, and never a value.
  const { code, name } = error;
  if (isUnreachable(error) || isUnreachable(reportOf(error))) return text;
  const isServers = typeof code === 'number' || name === 'MongoServerError';
  // An app may give a class of its own such a name.
  if (!isServers && !extendsClass(error, 'MongoError') && !extendsClass(error, 'MongooseError'))
    return MONGO_WORDING.test(text) ? withoutCopiedMongoValues(text) : withoutSqlValues(text, false);
  // Only the server puts a bare value after a colon, and not in a duplicate or an outage.
  const hasBareValues = isServers && !DUPLICATE.has(code) && !UNAVAILABLE.has(code);
  // The app may have put words of its own before the server's, and its colon is not the server's.
  const start = Math.max(0, find(text, serversTextOf(error) ?? '') ?? 0);
  const [own, said] = [withoutSqlValues(text.slice(0, start), false), text.slice(start)];
  if (QUOTES_ONLY_PROGRAM.has(code) && said === serversTextOf(error)) return own + said;
  return own + withoutMongoValues(said, hasBareValues ? 'up to a colon' : 'up to a value');
}

function isUnreachable({ name, message }: Members): boolean {
  return (
    UNREACHABLE_NAME.test(String(name)) ||
    (name === 'MongooseError' && / buffering timed out after \d+ms/.test(String(message)))
  );
}

/** Gives the server's own report of the failure. A bulk write has one for each write that failed, and the first counts. */
function reportOf(error: Members): Members {
  // With `unique: [true, 'text']` in a schema, Mongoose wraps the driver's error in one of its own.
  const source = error.name === 'MongooseError' && isObject(error.cause) ? error.cause : error;
  // If a bulk write fails as a whole, as in an outage, the driver keeps that failure in place of the server's response.
  if (isError(source.errorResponse)) return source.errorResponse as Members;
  const { writeErrors, writeConcernErrors } = source;
  if (!(writeErrors instanceof Map)) return source;
  return (writeErrors.values().next().value ??
    read(writeConcernErrors, 0) ??
    source.cause ??
    source) as Members;
}

export function mongoFinding(error: Members): Finding | undefined {
  if (error.name === 'DocumentNotFoundError') return { failure: 'notFound' };
  if (error.name === 'VersionError') return { failure: 'optimisticLock' };

  const report = reportOf(error);
  const { code, errorLabels } = report;
  if (DUPLICATE.has(code)) return duplicateOf(error, report);
  if (code === SCHEMA_REFUSAL)
    return { failure: 'validation', errors: schemaErrors(report), mayBeOurs: true };
  if (REFUSED_VALUE.has(code) && !DURING_A_READ.test(String(report.message).slice(0, 100)))
    return invalid(undefined, 'invalid_value');
  const mayPass = isList(errorLabels) && errorLabels.some((label) => PASSING_LABELS.has(label));
  const isDown = UNAVAILABLE.has(code) || mayPass || isUnreachable(error) || isUnreachable(report);
  return isDown ? { failure: 'unavailable' } : undefined;
}

function duplicateOf(error: Members, report: Members): Finding {
  const fields = keyFields(report);
  const text = report === error.cause && readText(error, 'message');
  // If a schema has `unique: [true, 'Taken']`, Mongoose wraps the driver's error in one with that message, and we send it.
  if (!text || text.includes('E11000')) return duplicate(fields);
  const entry = reworded(fields, 'already_exists', text, [report.keyValue]);
  return { failure: 'duplicate', errors: [Object.assign(entry, { fields })] };
}

export function mongoFacts(error: Members): Members {
  const report = reportOf(error);
  const { code, codeName } = report;
  const message = serversTextOf(report) ?? readText(report, 'message') ?? '';
  const key = DUPLICATE.has(code) ? keyFields(report) : [];
  const refused = code === SCHEMA_REFUSAL ? schemaErrors(report).flatMap(({ fields }) => fields) : [];
  const named = [
    ...key,
    ...refused,
    ...fieldsInMongoText(message),
    ...(isList(error.modifiedPaths) ? error.modifiedPaths : []),
  ];
  const isOfBulk = error.writeErrors instanceof Map && report !== error;
  return {
    code,
    codeName: codeName ?? CODE_NAMES.get(code),
    constraint: key.join(', '),
    fields: [...new Set(named)].slice(0, 20).join(', '),
    model: / on model "(\w{1,128})"$/.exec(message.slice(-150))?.[1],
    command: FORBIDDEN_COMMAND.exec(message)?.slice(1).filter(isText).join(' '),
    // The error of `client.bulkWrite` itself says only that a write has failed.
    reason: isOfBulk ? withoutMongoValues(startWithin(message, MAX_QUERY)) : undefined,
  };
}

function keyFields(report: Members): string[] {
  const { keyPattern, keyValue } = report;
  const message = serversTextOf(report) ?? report.message;
  const key = keyPattern ?? keyValue;
  if (isObject(key)) return Object.keys(key);
  return fieldsOfDuplicate(String(message));
}

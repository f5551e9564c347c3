// Tells whether a request carried a name or a value. A database or the file system may have got it in another spelling.
import { unescape } from 'node:querystring';
import { SOUGHT } from './find';
import { isObject, isText, read, readText } from './read';
import { routeParamsOf } from './route-params';
import { sentPathOf, submittedValues } from './submitted';

export interface Carried {
  /** The segments of the request's path, in lower case. */
  readonly segments: readonly string[];
  /** Whether the query or the body has this field. */
  hasName(field: string): boolean;
  /** Whether the request has this field with `null` or an empty string. */
  hasEmpty(field: string): boolean;
  /** Whether the request has this as a value, or as a word in one. */
  hasValue(value: string): boolean;
  /** Whether the query, the parameters or the body have just this value. */
  hasExactly(value: string): boolean;
  hasTextLongerThan(length: number): boolean;
  /** Whether the query, the route's parameters or the body have a value that passes this test. */
  hasValueThat(test: (value: string) => boolean): boolean;
  /** Whether a field of the query or of the body is an object or a list. */
  readonly hasNested: boolean;
}

/** Reduces a name so that `team_id`, `teamId` and `team` are the same. */
export function stemOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\W_]/g, '')
    .replace(/(?<=.)ids?$/, '');
}

/** Gives what the context's request carried, which is found out only once. */
export function carriedIn(context: { readonly req?: unknown; carried?: Carried | undefined }): Carried {
  return (context.carried ??= carriedBy(context.req));
}

function carriedBy(req: unknown): Carried {
  const names = new Set<string>();
  let hasNested = false;
  const submitted = submittedValues(req, (name, value) => {
    names.add(name);
    hasNested ||= isObject(value);
  });
  const segments = sentPathOf(req)
    .split('/')
    .filter(isText)
    .map((each) => unescape(each).toLowerCase());
  // Only the headers that the app has defined itself count, such as one with a tenant's id.
  const headers = Object.entries(read(req, 'headers') ?? {}).filter(([name]) =>
    /^x-(?!forwarded|real-ip)/i.test(name),
  );
  const sent = [
    ...submitted.map(({ value }) => value),
    ...headers.map(([, value]) => value as unknown),
    readText(req, 'body'),
  ];
  const values = [
    ...segments,
    ...sent.flatMap((each) => (typeof each === 'string' ? each.toLowerCase() : [])),
  ];

  // Each of these is made once, and only if it is asked for.
  let stems: Set<string> | undefined;
  let words: Set<string> | undefined;
  let joined: string | undefined;
  let exact: Set<string> | undefined;

  return {
    segments,
    hasNested,
    hasValueThat(test) {
      const params = routeParamsOf(req).map(({ value }) => value);
      // Where no route says which segments are values, any but the first may be one.
      const inPath = params.length > 0 || read(req, 'route') ? params : segments.slice(1);
      return inPath.some(test) || submitted.some(({ value }) => test(value));
    },
    hasExactly: (value) => (exact ??= new Set(submitted.map((each) => each.value))).has(value),
    hasTextLongerThan: (length) => values.some((each) => each.length > length),
    hasName: (field) => (stems ??= new Set(Array.from(names, stemOf))).has(stemOf(field)),
    hasEmpty: (field) =>
      submitted.some(({ name, value }) => /^(?:null)?$/.test(value) && stemOf(name) === stemOf(field)),
    hasValue(value) {
      const sought = value.toLowerCase();
      if (sought === '') return values.includes('');
      joined ??= values.join('\0');
      const isWord = /^[a-z\d]{1,15}$/.test(sought);
      return isWord
        ? (words ??= new Set(joined.split(/[^a-z\d]+/))).has(sought)
        : joined.includes(sought.slice(0, SOUGHT));
    },
  };
}

/**
 * Whether we can see all that the request carried. We cannot if nothing has parsed its body, or if the error came
 * without a request.
 */
export function showsAllItCarried(req: unknown): boolean {
  const body = read(req, 'body');
  if (isText(body) || (isObject(body) && !ArrayBuffer.isView(body) && !('getReader' in body))) return true;
  const headers = read(req, 'headers');
  // A socket's request is only its handshake, so the messages that came later cannot be seen.
  const hasMore =
    Number(read(headers, 'content-length')) > 0 ||
    (read(headers, 'transfer-encoding') ??
      read(read(req, 'raw'), 'body') ??
      read(headers, 'upgrade') ??
      read(req, '_query'));
  return !hasMore && read(req, 'url') !== undefined;
}

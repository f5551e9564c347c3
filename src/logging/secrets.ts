// The net under the libraries' rules: the request's own secrets, taken out by value.
import type { Memory } from '../libraries/identify';
import { attempt, isObject, isText, read, readText } from '../values/read';
import { submittedValues } from '../values/submitted';

export const REDACTED = '[redacted]';

const MIN_LENGTH = 4;
const MAX_SECRETS = 200;
/** Only its two ends are sought, since messages cut long values short, and so do we. */
const SOUGHT_LENGTH = 16;
/** Of each end of a long text. A record keeps less, and a client could make each secret match everywhere. */
const SEARCHED_LENGTH = 10_000;
/** A shorter one in a path or a stack frame is a coincidence, such as a PIN that is also a line's number. */
export const UNMISTAKABLE = 8;

const SECRET_PARTS =
  /passw|passphrase|passcode|secret|token|(?:api|access|private).?key|credential|authorization|cookie/i;
/** Only as whole words, so that `shipping` is no PIN. */
const SECRET_WORDS =
  /(?:^|[^a-z])(?:pass|pwd?|pin|t?otp|(?:credit)?card(?:number)?|cv[cv]|jwt)(?![a-z]|.id$)/;

export function isSecretName(name: string): boolean {
  return (
    SECRET_PARTS.test(name) || SECRET_WORDS.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toLowerCase())
  );
}

export type Redact = (text: string, minLength?: number) => string;

/** Whom a text is about. */
export interface Subject extends Memory {
  /** Its secrets are taken out. */
  readonly req?: unknown;
  redact?: Redact | undefined;
}

export function redactorOf(subject: Subject): Redact {
  return (subject.redact ??= redactorFor(subject.req));
}

/** It looks at the request only when it is first given a text. */
function redactorFor(req: unknown): Redact {
  let secrets: string[] | undefined;
  return (text, minLength = MIN_LENGTH) => {
    secrets ??= attempt(() => secretsOf(req)) ?? [];
    if (secrets.length === 0) return text;
    const sought = secrets.filter(({ length }) => length >= minLength);
    if (text.length <= 2 * SEARCHED_LENGTH) return without(sought, text);
    // What lies next to a cut may be too little of a secret to be found, so it goes.
    const head = without(sought, text.slice(0, SEARCHED_LENGTH), 0, SEARCHED_LENGTH - SOUGHT_LENGTH);
    return `${head} … ${without(sought, text.slice(-SEARCHED_LENGTH), SOUGHT_LENGTH)}`;
  };
}

function secretsOf(req: unknown): string[] {
  const values: string[] = [];
  const headers = read(req, 'headers');
  for (const name of isObject(headers) ? Object.keys(headers) : []) {
    const value = SECRET_PARTS.test(name) && readText(headers, name);
    if (value) values.push(...partsOfHeader(name.toLowerCase(), value).slice(0, MAX_SECRETS / 2));
  }
  for (const { value, marked } of submittedValues(req, isSecretName)) if (marked) values.push(value);

  const secrets = new Set<string>();
  for (const value of new Set(values.filter(({ length }) => length >= MIN_LENGTH))) {
    if (secrets.size >= MAX_SECRETS) break;
    // As messages write it.
    const forms = [
      value,
      value.trim(),
      JSON.stringify(value).slice(1, -1),
      attempt(() => encodeURIComponent(value)),
    ];
    for (const form of forms) if (form) secrets.add(form);
  }
  return [...secrets];
}

function partsOfHeader(name: string, value: string): string[] {
  if (name === 'cookie') {
    const sent = value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
    // A signed cookie is `s:value.signature`, and apps see only the value.
    const decoded = sent.map((each) => attempt(() => decodeURIComponent(each)) ?? each);
    return [...sent, ...decoded, ...decoded.map((each) => /^s:(.*)\./.exec(each)?.[1] ?? '')].filter(isText);
  }
  const token = value.slice(value.indexOf(' ') + 1);
  if (!/^basic /i.test(value)) return [token];
  const [user = '', ...password] = Buffer.from(token, 'base64').toString().split(':');
  // An API key often stands as the user, with no password.
  return [token, password.join(':') || user];
}

/** Marks first and replaces after, so that no secret is sought in what stands for another. */
function without(secrets: readonly string[], text: string, from = 0, to = text.length): string {
  let hidden: Uint8Array | undefined;
  const hide = (start: number, end: number) => (hidden ??= new Uint8Array(to)).fill(1, start, end);

  for (const secret of secrets) {
    const [head, tail] = [secret.slice(0, SOUGHT_LENGTH), secret.slice(-SOUGHT_LENGTH)];
    for (let at = text.indexOf(head), end; at !== -1; at = text.indexOf(head, end)) {
      end = at + head.length;
      while (end < text.length && text[end] === secret[end - at]) end++;
      hide(at, end);
    }
    if (secret === head) continue;
    for (let at = text.indexOf(tail), done = 0; at !== -1; at = text.indexOf(tail, done)) {
      const [offset, floor] = [secret.length - tail.length - at, done];
      let start = at;
      while (start > floor && text[start - 1] === secret[start - 1 + offset]) start--;
      hide(start, (done = at + tail.length));
    }
  }

  let result = '';
  for (let at; hidden && (at = hidden.indexOf(1, from)) !== -1;) {
    result += text.slice(from, at) + REDACTED;
    from = hidden.indexOf(0, at);
    if (from === -1) return result;
  }
  return result + text.slice(from, to);
}

import escapeHtml from 'escape-html';
import { createHash } from 'node:crypto';
import { statusOf, wordbookFor } from '../error/brand';
import { detailOf, withDetail } from '../error/origin';
import { defaultMessage, statusPhrase } from '../error/status';
import { copyForJson } from '../guard/copy';
import { english } from '../languages/wordbook';
import { isUntranslated, spelledOut, wordingOf } from '../languages/wording';
import type { Translate } from '../types/config';
import type { Body, ErrorHandler } from '../types/error';
import type { Format } from '../types/format';
import type { Wordbook } from '../types/wordbook';
import { isList, isObject, isText, read, readText, type Members } from '../values/read';
import { STYLE } from './html-style';

/** Matches a message that is a key without a text, such as `user_not_found` or `NOT_FOUND`. */
const BARE_KEY = /^(?:[a-z][a-z\d]*(?:[_.][a-z\d]+|[A-Z][a-z\d]+)+|[A-Z]+(?:_[A-Z\d]+)+)$/;
/** Matches a name that does not fit beside its message on a phone. */
const LONG_TERM = /[^ ]{15}/;
const MAX_LINE = 22;

const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');

/** These match where a part of a name such as `items.0.unitPrice` ends or starts. No HTML entity has either. */
const END_OF_PART = /[._](?!$)/g;
const START_OF_PART = /[A-Z](?<=[a-z].)/g;

export function htmlFormat(translate?: Translate): Format {
  return {
    type: 'text/html',
    headers: {
      'Content-Security-Policy': `default-src 'none'; style-src 'sha256-${STYLE_HASH}'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'`,
    },
    render: (body, error, req) => page(body, error, wordbookFor(translate, req) ?? english),
  };
}

function page(body: Body, error: ErrorHandler, words: Wordbook): string {
  // The page is made from the body's JSON, so that it shows no more than a JSON reply would.
  const shown = copyForJson(body);
  const { message, errors, debug, ...facts } = isObject(shown) ? shown : ({} as Members);
  const status = statusOf(error);
  const heading = text(words.label(statusPhrase(status)));
  const { errorDetail } = error;
  const said = inWords(read(errorDetail, 0) === message && isOurKey(message) ? errorDetail : message);
  // An app's key that has no text means nothing to a person, so the status's sentence is shown instead.
  const lead =
    message && text(isText(said) && BARE_KEY.test(said) ? words.say([defaultMessage(status)]) : said);
  if (isOurKey(facts.code)) delete facts.code;

  return `<!doctype html>
<html lang="${text(words.tagOf(error.message) ?? words.tag)}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${status} ${heading}</title>
<style>${STYLE}</style>
</head>
<body${status >= 500 ? ' class="fault"' : ''}>
<main${debug ? ' class="wide"' : ''}>
<h1><span>${status}</span> ${heading}</h1>
${isText(lead) && lead !== heading ? `<p dir="auto">${lead}</p>` : ''}${fieldErrors(errors, error)}${stacks(debug, words)}${factList(facts, words)}
</main>
</body>
</html>
`;
}

function isOurKey(key: unknown): boolean {
  return isText(key) && english.say([key]) !== undefined;
}

/** Whatever no translator has put into words gets the English sentence. */
function inWords(message: unknown): unknown {
  const wording = wordingOf(message);
  return wording ? (english.say(wording) ?? spelledOut(wording)) : message;
}

function fieldErrors(errors: unknown, error: ErrorHandler): string {
  if (!isList(errors) || errors.length === 0) return '';
  const rows = errors.map((entry, index) => {
    const fields = read(entry, 'fields');
    const message = read(entry, 'message') ?? entry;
    const stated = wordingOf(read(error.errors[index], 'message'));
    const sent = wordingOf(message);
    const isUntouched = stated && sent && isUntranslated(stated, spelledOut(sent));
    const worded = isUntouched ? withDetail(detailOf(error.errors[index]), [...stated] as const) : message;
    return [isList(fields) ? fields.map(plain).join(', ') : fields, inWords(worded)] as const;
  });
  return list(rows, '');
}

function stacks(debug: unknown, words: Wordbook): string {
  if (!isObject(debug)) return '';
  const causedBy = `<span>${text(words.label('Caused by'))}</span> `;
  const sections = [debug, ...(isList(debug.causes) ? debug.causes : [])].map((detail, depth) => {
    // The further lines of a message, such as a template's excerpt, need their breaks and their columns.
    const [first, ...more] = (readText(detail, 'message') ?? '').trim().split(/\r?\n/);
    const heading = `${text(read(detail, 'name'))}: ${text(first)}`;
    const frames = (readText(detail, 'stack') ?? '').split('\n').filter((line) => /^\s+at /.test(line));
    const blocks = [more, frames.map((frame) => frame.trim())].filter((lines) => lines.length > 0);
    return `<h2>${depth > 0 ? causedBy : ''}${heading}</h2>${blocks.map((lines) => `<pre>${text(lines.join('\n'))}</pre>`).join('')}`;
  });
  return sections.join('');
}

const LABELS = new Map([
  ['code', 'Code'],
  ['requestId', 'Request ID'],
  ['omittedErrors', 'More errors'],
]);

function factList(facts: Members, words: Wordbook): string {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  const rows = known.map(
    ([key, value]) => [LABELS.has(key) ? words.label(LABELS.get(key)!) : key, value] as const,
  );
  return rows.length > 0 ? list(rows, 'facts') : '';
}

function list(rows: readonly (readonly [term: unknown, description: unknown])[], kind: string): string {
  const isLong = rows.some(([term]) => LONG_TERM.test(plain(term)));
  const classes = `${kind} ${isLong ? 'stacked' : ''}`.trim();
  const items = rows.map(
    ([term, description]) => `<dt>${breakable(plain(term))}</dt><dd>${text(description)}</dd>`,
  );
  return `<dl${classes && ` class="${classes}"`}>${items.join('')}</dl>`;
}

/** Lets a name that is too long for a line break between its parts. */
function breakable(name: string): string {
  if (name.length <= MAX_LINE) return text(name);
  return text(name).replace(END_OF_PART, '$&<wbr>').replace(START_OF_PART, '<wbr>$&');
}

function text(value: unknown): string {
  return escapeHtml(plain(value));
}

function plain(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

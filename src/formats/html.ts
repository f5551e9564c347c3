import escapeHtml from 'escape-html';
import { createHash } from 'node:crypto';
import { format } from 'node:util';
import { statusOf } from '../error/brand';
import { statusPhrase } from '../error/status';
import type { Format } from '../types/format';
import { copyForJson } from '../values/copy';
import { isList, isObject, read, readText, type Members } from '../values/read';
import { STYLE } from './html-style';

const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');

export const html: Format = {
  type: 'text/html',
  headers: {
    'Content-Security-Policy': `default-src 'none'; style-src 'sha256-${STYLE_HASH}'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'`,
  },

  render(body, error) {
    // So that the page shows no more than JSON would.
    const shown = copyForJson(body);
    const { message, errors, debug, ...facts } = isObject(shown) ? shown : ({} as Members);
    const status = statusOf(error);
    const phrase = escapeHtml(statusPhrase(status));

    return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${status} ${phrase}</title>
<style>${STYLE}</style>
</head>
<body${status >= 500 ? ' class="fault"' : ''}>
<main${debug ? ' class="wide"' : ''}>
<h1><span>${status}</span> ${phrase}</h1>
${message ? `<p dir="auto">${text(message)}</p>` : ''}${fieldErrors(errors)}${stacks(debug)}${factList(facts)}
</main>
</body>
</html>
`;
  },
};

function fieldErrors(errors: unknown): string {
  if (!isList(errors) || errors.length === 0) return '';
  const rows = errors.map((entry) => {
    const fields = read(entry, 'fields');
    const message = read(entry, 'message') ?? entry;
    return row(
      isList(fields) ? fields.map(plain).join(', ') : fields,
      isList(message) ? format(...message) : message,
    );
  });
  return `<dl>${rows.join('')}</dl>`;
}

function stacks(debug: unknown): string {
  if (!isObject(debug)) return '';
  const sections = [debug, ...(isList(debug.causes) ? debug.causes : [])].map((detail, depth) => {
    const heading = `${text(read(detail, 'name'))}: ${text(read(detail, 'message'))}`;
    const frames = (readText(detail, 'stack') ?? '').split('\n').filter((line) => /^\s+at /.test(line));
    const stack = frames.map((frame) => frame.trim()).join('\n');
    return `<h2>${depth > 0 ? '<span>Caused by</span> ' : ''}${heading}</h2>${stack && `<pre>${text(stack)}</pre>`}`;
  });
  return sections.join('');
}

const LABELS = new Map([
  ['code', 'Code'],
  ['requestId', 'Request ID'],
  ['omittedErrors', 'More errors'],
]);

function factList(facts: Members): string {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  const rows = known.map(([key, value]) => row(LABELS.get(key) ?? key, value));
  return rows.length > 0 ? `<dl class="facts">${rows.join('')}</dl>` : '';
}

function row(term: unknown, description: unknown): string {
  return `<dt>${text(term)}</dt><dd>${text(description)}</dd>`;
}

function text(value: unknown): string {
  return escapeHtml(plain(value));
}

function plain(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

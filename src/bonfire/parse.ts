import { isStatus } from '../error/status';

export interface Syntax {
  /** The longest divider comes first, so that `=>>` is not taken for `=>`. */
  dividers: readonly string[];
  /** Both patterns are global, and are used only in ways that keep no position between calls. */
  codePattern: RegExp;
  cleanCodePattern: RegExp;
}

export interface Parsed {
  status?: number;
  message: string;
  code?: number | string;
}

/** Matches three digits that stand alone at the start, unlike those of `2024`, `200k` or `500.25`. */
const LEADING_STATUS = /^\d{3}(?![\p{L}\p{N}]|[.,]\d)/u;

/** Takes `'422 | Email is missing (8749)'` apart. */
export function parse(input: string, syntax: Syntax): Parsed {
  const { status, rest } = splitStatus(input.trim(), syntax.dividers);
  return { status, ...splitCode(rest, syntax) };
}

/** What stands between the status and the first divider, such as its phrase, is no part of the message. */
function splitStatus(text: string, dividers: readonly string[]): { status?: number; rest: string } {
  const standsAlone = LEADING_STATUS.test(text);
  if (!/^\d{3}/.test(text)) return { rest: text };
  const status = Number(text.slice(0, 3));

  // A divider may itself be white space.
  const marks = dividers.map((divider) => divider.trim() || divider);
  const after = text.slice(3);
  const straight = marks.find((mark) => (mark.trim() ? after.trimStart() : after).startsWith(mark));
  if (straight === undefined && !(standsAlone && isStatus(status))) return { rest: text };

  const found = marks.filter((mark) => after.includes(mark));
  const mark = straight ?? found.toSorted((a, b) => after.indexOf(a) - after.indexOf(b))[0];
  return { status, rest: mark ? after.slice(after.indexOf(mark) + mark.length).trimStart() : text };
}

function splitCode(text: string, { codePattern, cleanCodePattern }: Syntax): Omit<Parsed, 'status'> {
  let last: RegExpExecArray | undefined;
  for (const match of text.matchAll(codePattern)) if (match[0]) last = match;
  const code = last?.[0].replace(cleanCodePattern, '').trim();
  if (!last || !code) return { message: text };

  const before = text.slice(0, last.index);
  const after = text.slice(last.index + last[0].length);
  const wordFollows = /^[\p{L}\p{N}]/u.test(after);
  return {
    message: ((wordFollows ? before : before.trimEnd()) + after).trim(),
    code: /^\d+$/.test(code) && Number.isSafeInteger(Number(code)) ? Number(code) : code,
  };
}

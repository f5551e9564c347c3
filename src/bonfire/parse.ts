export interface Syntax {
  /** Longest first, so that `=>>` is not taken for `=>`. */
  dividers: readonly string[];
  /** Both are global, so neither keeps a position between calls. */
  codePattern: RegExp;
  cleanCodePattern: RegExp;
}

export interface Parsed {
  status?: number;
  message: string;
  code?: number | string;
}

/** Takes `'422 | Email is missing (8749)'` apart. */
export function parse(input: string, syntax: Syntax): Parsed {
  const { status, rest } = splitStatus(input.trim(), syntax.dividers);
  return { status, ...splitCode(rest, syntax) };
}

function splitStatus(text: string, dividers: readonly string[]): { status?: number; rest: string } {
  if (!/^\d{3}/.test(text)) return { rest: text };
  const after = text.slice(3);
  for (const divider of dividers) {
    // A divider may itself be white space.
    const mark = divider.trim();
    const candidate = mark ? after.trimStart() : after;
    if (candidate.startsWith(mark || divider)) {
      return { status: Number(text.slice(0, 3)), rest: candidate.slice(mark.length).trimStart() };
    }
  }
  return { rest: text };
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

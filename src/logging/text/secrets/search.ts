// Finds a request's secrets in one text. Messages cut long values short, so each secret is sought from either end.
// The client chooses both the secrets and the text, so each search and each match is paid for.
import { placesOf } from '../../../values/find';
import type { Form, Secrets } from '../../../values/secret';
import { isEveryday, isNoise, LONG } from './looks';
import { followsName, standsAlone } from './places';
import { isGenerated, KEY_LENGTH, type Reach } from './reach';

/** This many characters from either end of a generated secret are enough to know it by. */
const TELLING = 8;
/** Starting a search, and judging a match, take about as long as comparing this many characters. */
const [COST_OF_SEARCH, COST_OF_MATCH] = [5, 200];
/** So does listing one piece of a text. For an import of many users, that is cheaper than reading the text for each. */
const COST_OF_PIECE = 50;

const ELLIPSIS = / ?(?:\.{3}|\u2026)/;
const UP_TO_LAST_ELLIPSIS = /^.*(?:\.{3}|\u2026) ?/s;

export type Hide = (start: number, end: number) => void;

interface Search {
  readonly text: string;
  readonly reach: Reach;
  readonly hide: Hide;
  /** Pays for comparing this many characters. It gives `false` if the budget is spent. */
  readonly pay: (cost: number) => boolean;
}

/** Calls `hide` for each secret in the text. It gives `false` if it could not look for them all. */
export function findSecrets({ forms, addEncoded }: Secrets, search: Search): boolean {
  const { text, pay } = search;
  if (forms.length === 0) return true;
  if (!addEncoded(text)) return false;
  const areMany = forms.length * 2 > COST_OF_PIECE;
  if (areMany && !pay(text.length * COST_OF_PIECE)) return false;
  const listed = areMany ? placesOfPieces(text) : undefined;

  const seek = (key: string, form: Form, judge: typeof fromStart) => {
    const isListed = listed && key.length === KEY_LENGTH;
    if (!pay(COST_OF_SEARCH + (isListed ? 0 : text.length))) return false;
    const places = isListed ? listed.get(key) : text.includes(key) && placesOf(key, text);
    return !places || places.every((at) => pay(COST_OF_MATCH + judge(form, at, search)));
  };
  for (const form of forms)
    if (!seek(form.head, form, fromStart) || !seek(form.tail, form, fromEnd)) return false;
  return true;
}

function placesOfPieces(text: string): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (let at = 0; at + KEY_LENGTH <= text.length; at++) {
    const piece = text.slice(at, at + KEY_LENGTH);
    if (!places.get(piece)?.push(at)) places.set(piece, [at]);
  }
  return places;
}

/** Judges a place where the text has the start of a secret, and gives the number of characters that it compared. */
function fromStart(form: Form, start: number, search: Search): number {
  const { text } = search;
  let end = start;
  while (end < text.length && text.charCodeAt(end) === form.text.charCodeAt(end - start)) end++;

  if (!judgedAsLongPart(form, start, end, search) && end - start === form.text.length)
    judgeWhole(form, start, end, search);
  const [first, last] = [start + KEY_LENGTH, Math.min(end, start + LONG)];
  const dots = text.slice(first, last + ' ...'.length).search(ELLIPSIS);
  if (dots !== -1 && first + dots <= last) judgeCutShort(form, start, first + dots, search);
  return end - start;
}

/** Works as `fromStart` does, for a place where the text has the end of a secret. */
function fromEnd(form: Form, at: number, search: Search): number {
  const { text } = search;
  const end = at + form.tail.length;
  let start = end;
  while (start > 0 && text.charCodeAt(start - 1) === form.text.charCodeAt(form.text.length - end + start - 1))
    start--;

  judgedAsLongPart(form, start, end, search);
  const first = Math.max(start, end - LONG);
  const from = Math.max(0, first - '... '.length);
  const lead = UP_TO_LAST_ELLIPSIS.exec(text.slice(from, Math.max(0, end - KEY_LENGTH)))?.[0];
  if (lead && from + lead.length >= first) judgeCutShort(form, from + lead.length, end, search);
  return end - start;
}

function judgeWhole(form: Form, start: number, end: number, { text, reach, hide }: Search): void {
  const where = standsAlone(text, start, end) && reach(form);
  if (where === 'anywhere' || (where === 'after its name' && followsName(form.secret.name, text, start)))
    hide(start, end);
}

/** Enough of either end of a long secret counts as the secret. This gives `false` if the text has too little of it. */
function judgedAsLongPart(form: Form, start: number, end: number, { text, reach, hide }: Search): boolean {
  const size = end - start;
  if (form.text.length < LONG || size < TELLING) return false;
  const generated = isGenerated(form.secret);
  if ((size < LONG && !generated) || reach(form) !== 'anywhere') return false;
  if (size < LONG ? isNoise(text.slice(start, end)) : generated || standsAlone(text, start, end))
    hide(start, end);
  return true;
}

/** Beside an ellipsis, even a few characters count, as in `hunt...`. */
function judgeCutShort(form: Form, start: number, end: number, { text, reach, hide }: Search): void {
  if (reach(form) === 'anywhere' && standsAlone(text, start, end) && !isEveryday(text.slice(start, end)))
    hide(start, end);
}

// Finds a request's secrets in one text. The client chooses both, so the text is read once however many secrets there
// are, and every comparison is paid for from one budget.
import { COMPARED_PER_SECRET, MAX_COMPARED } from '../../values/limits';
import type { Form, Secret, Secrets } from '../../values/secret';
import { closestTo } from './closest';
import { isEveryday, isNoise, LONG } from './looks';
import { followsName, standsAlone } from './places';

/** A secret is looked up by this many characters at either end. That is also the least that is sought of a cut one. */
export const KEY_LENGTH = 4;
/** This many characters from either end of a generated secret are enough to know it by. */
const TELLING = 8;
/** Judging a match takes about as long as comparing this many characters. */
const COST_OF_MATCH = 60;
/** Matches the last character between a name and its value, such as `=`. */
const BEFORE_VALUE = /[\s=:>["'`]/g;

/** Matches a sign of each encoding in which secrets are sought. */
const MAY_BE_ENCODED = /%[\dA-F]{2}|[+\\]/;
/** If more secrets than this start alike, the one that is most like the text is tried first. */
const FEW = 8;

export type Hide = (start: number, end: number) => void;
/** Says where a secret counts in one kind of text. */
export type Reach = (form: Form) => 'anywhere' | 'after its name' | 'nowhere';

export const USUAL_REACH: Reach = ({ secret }) => (secret.onlyAfterName ? 'after its name' : 'anywhere');

export function noSecrets(): Secrets {
  return { byStart: new Map(), byEnd: new Map(), short: new Map(), size: 0, addEncoded: () => true };
}

/** Moves a key on by one character. It holds seven bits of each of the last four. */
const nextKey = (key: number, text: string, at: number) =>
  ((key << 7) | (text.charCodeAt(at) & 127)) & 0xfffffff;

export function addForm(secrets: Secrets, text: string, secret: Secret): void {
  const { byStart, byEnd, short } = secrets;
  secrets.size++;
  const form = { text, secret };
  const add = <Key>(forms: Map<Key, Form[]>, key: Key) =>
    forms.get(key)?.push(form) ?? forms.set(key, [form]);
  const keyAt = (at: number) =>
    nextKey(nextKey(nextKey(nextKey(0, text, at), text, at + 1), text, at + 2), text, at + 3);
  if (text.length < KEY_LENGTH) return void add(short, text);
  add(byStart, keyAt(0));
  add(byEnd, keyAt(text.length - KEY_LENGTH));
}

/** Calls `hide` for each secret in the text. It gives `false` if it could not look for them all. */
export function findSecrets(
  text: string,
  secrets: Secrets,
  reach: Reach,
  spent: { secrets: number },
  hide: Hide,
): boolean {
  if (secrets.size === 0) return true;
  if (MAY_BE_ENCODED.test(text) && !secrets.addEncoded()) return false;
  const { byStart, byEnd, short, size } = secrets;
  const search = new Search(text, reach, spent, MAX_COMPARED + size * COMPARED_PER_SECRET, hide);

  for (let at = 0, key = 0; at < text.length && byStart.size > 0; at++) {
    key = nextKey(key, text, at);
    if (at < KEY_LENGTH - 1) continue;
    const [starting, ending] = [byStart.get(key), byEnd.get(key)];
    if (starting && !search.startingAt(starting, at + 1 - KEY_LENGTH)) return false;
    if (ending && !search.each(ending, (form) => search.fromEnd(form, at + 1))) return false;
  }

  // A secret that is too short for a key counts only after its name.
  for (const { index } of short.size > 0 ? text.matchAll(BEFORE_VALUE) : []) {
    for (let length = 1; length < KEY_LENGTH; length++) {
      const forms = short.get(text.slice(index + 1, index + 1 + length));
      if (forms && !search.each(forms, (form) => search.whole(form, index + 1))) return false;
    }
  }
  return true;
}

class Search {
  /** For each long secret, how far its matches from either end have reached. No part of the text is compared twice. */
  private reached: { fromStart: Map<Form, number>; fromEnd: Map<Form, number> } | undefined;
  private hiddenTo = 0;
  private ellipses: { starts: Set<number>; ends: Set<number> } | undefined;

  constructor(
    private readonly text: string,
    private readonly reach: Reach,
    private readonly spent: { secrets: number },
    private readonly budget: number,
    private readonly onHide: Hide,
  ) {}

  /** Tries the forms that have the key at `start`, and gives `false` if the budget has run out first. */
  startingAt(forms: Form[], start: number): boolean {
    if (forms.length > FEW) {
      this.spent.secrets += COST_OF_MATCH;
      const closest = closestTo(this.text, start, forms);
      this.hiddenTo = 0;
      if (closest) this.fromStart(closest.form, start);
      // No other form could hide more.
      if (closest && this.hiddenTo >= closest.end) return this.spent.secrets <= this.budget;
    }
    return this.each(forms, (form) => this.fromStart(form, start));
  }

  /** Tries each form, and gives `false` if the budget has run out first. */
  each(forms: readonly Form[], attempt: (form: Form) => void): boolean {
    for (const form of forms) {
      if ((this.spent.secrets += 2) > this.budget) return false;
      attempt(form);
    }
    return true;
  }

  whole(form: Form, start: number): void {
    const { text } = this;
    const end = start + form.text.length;
    this.spent.secrets += COST_OF_MATCH;
    const reach = standsAlone(text, start, end) && this.reach(form);
    if (reach === 'anywhere' || (reach === 'after its name' && followsName(form.secret.name, text, start)))
      this.hide(start, end);
  }

  private fromStart(form: Form, start: number): void {
    const { text } = this;
    if (start < (this.reached?.fromStart.get(form) ?? 0)) return;
    let end = start;
    while (end < text.length && text.charCodeAt(end) === form.text.charCodeAt(end - start)) end++;
    this.spent.secrets += end - start;

    if (this.triedAsLongPart(form, start, end)) this.reachedSoFar().fromStart.set(form, end);
    else if (end - start === form.text.length) this.whole(form, start);
    for (let cut = Math.min(end, start + LONG); cut >= start + KEY_LENGTH; cut--)
      if (this.ellipsesInText().starts.has(cut)) this.cutShort(form, start, cut);
  }

  fromEnd(form: Form, end: number): void {
    const { text } = this;
    const reached = this.reached?.fromEnd.get(form);
    // A secret that repeats itself, as `aaaa` does, seems to end again right after each match.
    if (reached !== undefined && end - reached < TELLING) return this.hide(reached, end);
    const limit = Math.max(0, (reached ?? 0) - LONG);
    const offset = form.text.length - end;
    let start = end;
    while (start > limit && text.charCodeAt(start - 1) === form.text.charCodeAt(start - 1 + offset)) start--;
    this.spent.secrets += end - start;

    if (this.triedAsLongPart(form, start, end)) this.reachedSoFar().fromEnd.set(form, end);
    for (let cut = Math.max(start, end - LONG); cut <= end - KEY_LENGTH; cut++)
      if (this.ellipsesInText().ends.has(cut)) this.cutShort(form, cut, end);
  }

  /** Messages cut long values short, so enough of either end of a long secret counts. This gives `false` for too little. */
  private triedAsLongPart(form: Form, start: number, end: number): boolean {
    const size = end - start;
    if (form.text.length < LONG || size < TELLING) return false;
    const { isGenerated } = form.secret;
    if ((size < LONG && !isGenerated) || this.reach(form) !== 'anywhere') return false;
    if (size < LONG || !isGenerated)
      this.spent.secrets += size < LONG ? 2 * COST_OF_MATCH : COST_OF_MATCH / 4;
    if (
      size < LONG ? isNoise(this.text.slice(start, end)) : isGenerated || standsAlone(this.text, start, end)
    )
      this.hide(start, end);
    return true;
  }

  /** Hides the start of a secret before an ellipsis, or its end after one. */
  private cutShort(form: Form, start: number, end: number): void {
    const { text } = this;
    this.spent.secrets += COST_OF_MATCH;
    if (
      this.reach(form) === 'anywhere' &&
      standsAlone(text, start, end) &&
      !isEveryday(text.slice(start, end))
    )
      this.hide(start, end);
  }

  private hide(start: number, end: number): void {
    this.hiddenTo = Math.max(this.hiddenTo, end);
    this.onHide(start, end);
  }

  private reachedSoFar() {
    return (this.reached ??= { fromStart: new Map<Form, number>(), fromEnd: new Map<Form, number>() });
  }

  private ellipsesInText() {
    if (this.ellipses) return this.ellipses;
    const [starts, ends] = [new Set<number>(), new Set<number>()];
    for (const { index, 0: dots } of this.text.matchAll(/ ?(?:\.{3,}|\u2026+) ?/g)) {
      starts.add(index);
      ends.add(index + dots.length);
    }
    return (this.ellipses = { starts, ends });
  }
}

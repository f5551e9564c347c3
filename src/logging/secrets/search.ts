// Finds a request's secrets in one text. The client chooses both, so the text is read once however many secrets there
// are, and every comparison is paid for from one budget.
import { COMPARED_PER_SECRET, MAX_COMPARED, MAX_LOGGED } from '../../values/limits';
import type { Form, Index, Secret, Secrets } from '../../values/secret';
import { closestTo, sharedBy } from './closest';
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

/** If more secrets than this start alike, the one that is most like the text is tried first. */
const FEW = 8;
/** The log keeps only the ends of a long text. A secret that is no longer than this is sought only that far beyond them. */
const NEAR = 300;

export type Hide = (start: number, end: number) => void;
/** Says where a secret counts in one kind of text. */
export type Reach = (form: Form) => 'anywhere' | 'after its name' | 'nowhere';

export const USUAL_REACH: Reach = ({ secret }) => (secret.onlyAfterName ? 'after its name' : 'anywhere');

export function noSecrets(): Secrets {
  return { size: 0, addEncoded: () => true };
}

/** Moves a key on by one character. It holds seven bits of each of the last four. */
const nextKey = (key: number, text: string, at: number) =>
  ((key << 7) | (text.charCodeAt(at) & 127)) & 0xfffffff;

const keyAt = (text: string, at: number) =>
  nextKey(nextKey(nextKey(nextKey(0, text, at), text, at + 1), text, at + 2), text, at + 3);

export function addForm(secrets: Secrets, text: string, secret: Secret): void {
  secrets.size++;
  const form = { text, secret };
  if (text.length < KEY_LENGTH) return addUnder((secrets.short ??= new Map<string, Form[]>()), text, form);
  secrets.all = indexed(form, secrets.all);
  if (text.length > NEAR) secrets.farReaching = indexed(form, secrets.farReaching);
}

function indexed(form: Form, index: Index = { byStart: new Map(), byEnd: new Map() }): Index {
  addUnder(index.byStart, keyAt(form.text, 0), form);
  addUnder(index.byEnd, keyAt(form.text, form.text.length - KEY_LENGTH), form);
  return index;
}

function addUnder<Key>(forms: Map<Key, Form[]>, key: Key, form: Form): void {
  const alike = forms.get(key);
  if (alike) alike.push(form);
  else forms.set(key, [form]);
}

/** Calls `hide` for each secret in the part of the text that can be logged. It gives `false` if it could not look for them all. */
export function findSecrets(
  text: string,
  secrets: Secrets,
  reach: Reach,
  spent: { secrets: number },
  hide: Hide,
): boolean {
  if (secrets.size === 0) return true;
  if (!secrets.addEncoded(text)) return false;
  const { all, farReaching, short, size } = secrets;
  const search = new Search(text, reach, spent, MAX_COMPARED + size * COMPARED_PER_SECRET, hide);
  const middleStart = Math.min(text.length, MAX_LOGGED / 2 + NEAR);
  const middleEnd = Math.max(middleStart, text.length - middleStart);
  return (
    search.scan(all, 0, middleStart) &&
    search.scan(farReaching, middleStart, middleEnd) &&
    search.scan(all, middleEnd, text.length) &&
    search.scanShort(short, 0, middleStart) &&
    search.scanShort(short, middleEnd, text.length)
  );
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

  /** Tries the keys that start from `from` and before `to`. Like each step below, it gives `false` if the budget runs out. */
  scan(index: Index | undefined, from: number, to: number): boolean {
    if (!index) return true;
    const { text } = this;
    const last = Math.min(to - 1, text.length - KEY_LENGTH);
    for (let at = from, key = keyAt(text, from); at <= last; key = nextKey(key, text, at++ + KEY_LENGTH)) {
      const starting = index.byStart.get(key);
      if (starting && !this.startingAt(starting, at)) return false;
      const ending = index.byEnd.get(key);
      if (ending && !this.each(ending, 'fromEnd', at + KEY_LENGTH)) return false;
    }
    return true;
  }

  /** A secret that is too short for a key counts only after its name. */
  scanShort(short: Secrets['short'], from: number, to: number): boolean {
    if (!short) return true;
    for (const { index } of this.text.slice(from, to).matchAll(BEFORE_VALUE)) {
      const start = from + index + 1;
      for (let length = 1; length < KEY_LENGTH; length++) {
        const forms = short.get(this.text.slice(start, start + length));
        if (forms && !this.each(forms, 'whole', start)) return false;
      }
    }
    return true;
  }

  private startingAt(forms: Form[], start: number): boolean {
    if (forms.length > FEW) {
      this.spent.secrets += COST_OF_MATCH;
      const closest = closestTo(this.text, start, forms);
      this.hiddenTo = 0;
      if (closest) this.fromStart(closest.form, start);
      // No other form could hide more.
      if (closest && this.hiddenTo >= closest.end) return this.spent.secrets <= this.budget;
    }
    return this.each(forms, 'fromStart', start);
  }

  private each(forms: readonly Form[], way: 'whole' | 'fromStart' | 'fromEnd', at: number): boolean {
    for (const form of forms) {
      if ((this.spent.secrets += 2) > this.budget) return false;
      this[way](form, at);
    }
    return true;
  }

  private whole(form: Form, start: number): void {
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
    const end = start + sharedBy(form.text, text, start);
    this.spent.secrets += end - start;

    if (this.triedAsLongPart(form, start, end)) this.reachedSoFar().fromStart.set(form, end);
    else if (end - start === form.text.length) this.whole(form, start);
    const { starts } = this.ellipsesInText();
    for (let cut = Math.min(end, start + LONG); starts.size > 0 && cut >= start + KEY_LENGTH; cut--)
      if (starts.has(cut)) this.cutShort(form, start, cut);
  }

  private fromEnd(form: Form, end: number): void {
    const { text } = this;
    const reached = this.reached?.fromEnd.get(form);
    // A secret that repeats itself, as `aaaa` does, seems to end again right after each match.
    if (reached !== undefined && end - reached < TELLING) return this.hide(reached, end);
    const offset = form.text.length - end;
    const limit = Math.max(0, -offset, (reached ?? 0) - LONG);
    let start = end;
    while (start > limit && text.charCodeAt(start - 1) === form.text.charCodeAt(start - 1 + offset)) start--;
    this.spent.secrets += end - start;

    if (this.triedAsLongPart(form, start, end)) this.reachedSoFar().fromEnd.set(form, end);
    const { ends } = this.ellipsesInText();
    for (let cut = Math.max(start, end - LONG); ends.size > 0 && cut <= end - KEY_LENGTH; cut++)
      if (ends.has(cut)) this.cutShort(form, cut, end);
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

// Finds the secret that is most like a place in a text, among many that start alike, as push tokens do.
import type { Form } from '../../values/secret';

/** Only this much of the text is compared. */
const MAX_LENGTH = 1000;

/** How long each list was when it was sorted. A list only ever grows. */
const sortedAt = new WeakMap<Form[], number>();

/** Gives the form that agrees with the text for longest from `start`, and where that ends. It sorts `forms`. */
export function closestTo(
  text: string,
  start: number,
  forms: Form[],
): { form: Form; end: number } | undefined {
  if (sortedAt.get(forms) !== forms.length) {
    forms.sort((first, second) => (first.text < second.text ? -1 : Number(first.text > second.text)));
    sortedAt.set(forms, forms.length);
  }
  const sought = text.slice(start, start + MAX_LENGTH);
  let [low, high] = [0, forms.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (forms[middle]!.text <= sought) low = middle;
    else high = middle;
  }
  const [before, after] = [sharedBy(forms[low]!.text, sought, 0), sharedBy(forms[high]!.text, sought, 0)];
  const length = Math.max(before, after);
  return length < MAX_LENGTH
    ? { form: forms[before >= after ? low : high]!, end: start + length }
    : undefined;
}

/** Counts the characters at the start of `sought` that the text has from `start`. */
export function sharedBy(sought: string, text: string, start: number): number {
  const most = Math.min(sought.length, text.length - start);
  let length = 0;
  while (length < most && sought.charCodeAt(length) === text.charCodeAt(start + length)) length++;
  return length;
}

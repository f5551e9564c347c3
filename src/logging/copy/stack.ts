// Makes the stack of a safe copy. Only its frames are taken as they are. Apps and libraries put any text around those.
import { linksFrom, type Link } from '../../libraries/link';
import { hasCostlyMessage } from '../../values/costly';
import { find } from '../../values/find';
import { headingOf, onlyFramesAfter, partsAfter } from '../../values/frames';
import { readText } from '../../values/read';
import { markQuotations, type Causes } from '../text/causes';
import { cleanErrorText, cleanText, withoutValues } from '../text/clean';
import { onlyQuotations } from '../text/quotations';
import { shorten } from '../text/shorten';
import { withoutUrlSecrets } from '../text/urls';
import type { SafeError } from './safe-error';

/** Gives the error's stack for the log. It takes the name and the cleaned message from `copy`, so those must be set. */
export function safeStack(link: Link, copy: SafeError, causes: Causes): string | undefined {
  const stack = readText(link.error, 'stack');
  if (!stack) return undefined;
  const { name, message: safeMessage = '' } = copy;
  const message = readText(link.error, 'message') ?? '';
  const frames = safeMessage === message && onlyFramesAfter(`${name}: ${message}`, stack);
  if (frames && withoutUrlSecrets(frames) === frames) return shorten(stack);

  const heading = headingOf(stack, message, name);
  const { lead, text } = heading;
  const mask = (each: string) => withoutValues(each, causes, link);
  const hasValues = (each: string) => each !== '' && mask(each) !== each;
  const isReworded = hasValues(message);
  let behind: boolean | undefined;
  const areValuesBehind = () => (behind ??= hasValuesBehind(link, causes));

  // Further text may print an error in any way, as `inspect` does. So if one has values, only whole quotations are safe.
  const parts = partsAfter(stack, heading);
  const hasFurther = parts.some((part, index) => index % 2 === 0 && part.trim() !== '');
  const isRisky = hasFurther && (isReworded || hasValues(text) || areValuesBehind());
  let rest = '';
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 1) rest += withoutUrlSecrets(part);
    else if (part.trim() !== '')
      rest += onNewLine(isRisky ? quotationsIn(part, causes) : cleanErrorText(part, causes, link));
  }
  if ((text === message || text === '') && !isReworded) return shorten(lead + (text && safeMessage) + rest);

  // If the app replaced the message after the stack was read, the stack has the older one, which may be the only reason. So
  // it is cleaned and kept. But if the app took the stack from a library's error, no library's rules apply to this link. The
  // older message is then dropped, and the cause gives the reason.
  const isCopy = () => link.library.kind === 'unknown' && areValuesBehind();
  const older = find(message, text) === -1 && !isCopy() ? cleanErrorText(text, causes, link) : '';
  if (older && message && find(mask(text), mask(message)) !== -1) return shorten(lead + older + rest);
  return older || rest ? shorten(`${name}: ${safeMessage}${older && `\n${lead}${older}`}${rest}`) : undefined;
}

/** Whether an error behind `link` has a message with values. */
function hasValuesBehind(link: Link, causes: Causes): boolean {
  const behind = linksFrom(link).slice(1);
  return (
    behind.some(({ error }) => hasCostlyMessage(error)) ||
    causes.sources.some(
      ({ link, text }) => behind.includes(link) && withoutValues(text, causes, link) !== text,
    )
  );
}

/** Gives only the lines of `text` that quote a cause whole, cleaned. */
function quotationsIn(text: string, causes: Causes): string {
  const marked = markQuotations(text, causes, undefined, withoutValues);
  return marked ? cleanText(onlyQuotations(marked), causes.context) : '';
}

/** Cleaning may have taken the line break that a text began with. */
function onNewLine(text: string): string {
  return text.trim() === '' ? '' : text.startsWith('\n') ? text : `\n${text}`;
}

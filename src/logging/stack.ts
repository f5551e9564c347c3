// Makes the stack of a safe copy. Only its frames are taken as they are. Apps and libraries put any text around those.
import type { Context } from '../libraries/context';
import type { Link } from '../libraries/link';
import { find } from '../values/find';
import { headingOf, onlyFramesAfter, partsAfter } from '../values/frames';
import { readText } from '../values/read';
import type { SafeError } from './safe-error';
import { loggable, shortened } from './text';
import { withoutUrlSecrets } from './urls';
import type { Scrubber } from './values';

/** `copy` already has its name and its cleaned message. */
export function safeStack(
  link: Link,
  copy: SafeError,
  scrubber: Scrubber,
  context: Context,
): string | undefined {
  const stack = readText(link.error, 'stack');
  if (!stack) return undefined;
  const { name, message: safeMessage = '' } = copy;
  const message = readText(link.error, 'message') ?? '';
  const frames = safeMessage === message && onlyFramesAfter(`${name}: ${message}`, stack);
  if (frames && withoutUrlSecrets(frames) === frames) return shortened(stack);

  const heading = headingOf(stack, message, name);
  const { lead, text } = heading;
  const scrub = (each: string) => scrubber.scrub(each, link);
  const hasValues = (each: string) => each !== '' && scrub(each) !== each;
  const isReworded = hasValues(message);

  // Further text may print an error in any way, as `inspect` does. So if one has values, only whole quotations are safe.
  const parts = partsAfter(stack, heading);
  const hasFurther = parts.some((part, index) => index % 2 === 0 && part.trim() !== '');
  const isRisky = hasFurther && (isReworded || hasValues(text) || scrubber.hasValuesBehind(link));
  let rest = '';
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 1) rest += withoutUrlSecrets(part);
    else if (part.trim() !== '')
      rest += furtherText(
        loggable(isRisky ? scrubber.quotationsIn(part) : scrub(part), context),
        safeMessage,
      );
  }
  if ((text === message || text === '') && !isReworded) return shortened(lead + (text && safeMessage) + rest);

  // The stack has an older message if the app replaced that after the stack was read. It may be all that has the reason.
  // But nothing can clean that of a library's error which the app has copied, and then the cause has the reason.
  const isCopy = () => link.library.kind === 'unknown' && scrubber.hasValuesBehind(link);
  const older = find(message, text) === -1 && !isCopy() ? loggable(scrub(text), context) : '';
  if (older && message && find(scrub(text), scrub(message)) !== -1) return shortened(lead + older + rest);
  return older || rest
    ? shortened(`${name}: ${safeMessage}${older && `\n${lead}${older}`}${rest}`)
    : undefined;
}

/** A validator gives the same words for any text, and those are not repeated. */
function furtherText(text: string, message: string): string {
  return text === message || text.trim() === '' ? '' : text.startsWith('\n') ? text : `\n${text}`;
}

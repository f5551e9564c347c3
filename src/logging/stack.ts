// Makes the stack of a safe copy. Only its frames are taken as they are. Apps and libraries put any text around those.
import type { Context } from '../libraries/context';
import type { Link } from '../libraries/link';
import { find } from '../values/find';
import { headingOf, onlyFramesAfter, partsAfter } from '../values/frames';
import { readText } from '../values/read';
import { withoutBareValues } from './quotations';
import type { SafeError } from './safe-error';
import { loggable, shortened } from './text';
import { withoutUrlSecrets } from './urls';
import type { Scrubber } from './values';

/** Matches a line that only starts as a frame does. MikroORM copies such lines from the driver's message, values and all. */
const FALSE_FRAME = /\n[ \t]*at .*/g;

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
  const scrub = (text: string) => scrubber.scrub(text, link);
  const isReworded = message !== '' && scrub(message) !== message;
  // If the message had values, so may the text that was added to it, as in `Parameters: ann@example.com`.
  const cleanFurther = (text: string) =>
    loggable(isReworded ? withoutBareValues(scrub(text).replace(FALSE_FRAME, '')) : scrub(text), context);

  let rest = '';
  for (const [index, part] of partsAfter(stack, heading).entries()) {
    if (index % 2 === 1) rest += withoutUrlSecrets(part);
    else if (part.trim() !== '') rest += furtherText(cleanFurther(part), safeMessage);
  }

  const { lead, text } = heading;
  if ((text === message || text === '') && !isReworded) return shortened(lead + (text && safeMessage) + rest);

  // The stack has an older message if the app replaced that after the stack was read. It may be all that has the reason.
  const older = find(message, text) === -1 ? loggable(scrub(text), context) : '';
  if (older && message && find(scrub(text), scrub(message)) !== -1) return shortened(lead + older + rest);
  return older || rest
    ? shortened(`${name}: ${safeMessage}${older && `\n${lead}${older}`}${rest}`)
    : undefined;
}

/** A validator gives the same words for any text, and those are not repeated. */
function furtherText(text: string, message: string): string {
  return text === message || text.trim() === '' ? '' : text.startsWith('\n') ? text : `\n${text}`;
}

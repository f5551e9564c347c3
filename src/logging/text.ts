// The last step for every text in the log: URLs and secrets are taken out, and a long text is shortened.
import type { Context } from '../libraries/context';
import { MAX_LOGGED } from '../values/limits';
import { LEFT_OUT, payForText } from './budget';
import { REDACTED, withoutSecrets } from './secrets/mask';
import { USUAL_REACH, type Reach } from './secrets/search';
import { withoutUrlSecrets } from './urls';

/** Escapes line breaks and terminal codes, so that a user's text cannot forge a log line. */
export function oneLine(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** How one kind of text is cleaned. */
export interface Cleaning {
  /** Where the request's secrets count. Without this, they are not sought. */
  readonly reach?: Reach;
  /** Whether URLs keep their credentials and their queries, as those do that the app has asked to have logged. */
  readonly keepsUrls?: boolean;
}

/** A shorter text is cleaned again sooner than it is looked up. */
const WORTH_KEEPING = 1000;

const AS_MESSAGE: Cleaning = { reach: USUAL_REACH };
/** This is for the path, and for the name of a member. A secret that does not look generated is a coincidence there. */
export const AS_PATH: Cleaning = {
  reach: (form) => (form.secret.isGenerated ? USUAL_REACH(form) : 'nowhere'),
};

/** Makes a text fit for the log. */
export function loggable(text: string, context: Context, cleaning = AS_MESSAGE): string {
  if (text.length < WORTH_KEEPING || cleaning !== AS_MESSAGE) return cleaned(text, context, cleaning);
  const known = (context.loggedTexts ??= new Map<string, string>());
  return known.get(text) ?? known.set(text, cleaned(text, context, cleaning)).get(text)!;
}

function cleaned(text: string, context: Context, { reach, keepsUrls }: Cleaning): string {
  if (!payForText(text, context)) return LEFT_OUT;
  const safe = withoutSecrets(keepsUrls ? text : withoutUrlSecrets(text), context, reach);
  return safe === undefined ? LEFT_OUT : shortened(safe);
}

/**
 * Makes an error's name or code fit for the log. These say which error it is, so no client may blank them, either by
 * sending them as a secret or by using up the budget.
 */
export function loggableName(text: string): string {
  return /^\w{0,100}$/.test(text) ? text : loggable(text, {}, {});
}

export function loggableNumber(number: number, context: Context, cleaning?: Cleaning): number | string {
  const text = loggable(String(number), context, cleaning);
  return text === String(number) ? number : text === LEFT_OUT ? LEFT_OUT : REDACTED;
}

/** Takes the middle out of a long text. The end is kept, because a stack has its frames there. */
export function shortened(text: string): string {
  if (text.length <= MAX_LOGGED) return text;
  // Each cut is moved to a space, if one is near.
  const head = text.slice(0, MAX_LOGGED / 2).replace(/(?<=\s)\S{1,16}$/, '');
  const tail = text.slice(-MAX_LOGGED / 2).replace(/^\S{0,16}\s/, '');
  return `${head.trimEnd()} … ${tail}`;
}

const MAX_HEADLINE = 200;

/** Gives the first line of a message, cut after a word if it is long. */
export function headline(message: string): string {
  if (message.length <= MAX_HEADLINE && !message.includes('\n')) return message;
  const [line = ''] = message
    .trimStart()
    .slice(0, MAX_HEADLINE + 1)
    .split(/\r?\n/, 1);
  return line.length > MAX_HEADLINE
    ? `${line.slice(0, line.lastIndexOf(' ') > 0 ? line.lastIndexOf(' ') : MAX_HEADLINE)} …`
    : line;
}

// Finds the causes that a text quotes, and the libraries whose rules apply to the rest of it.
import type { Context } from '../../libraries/context';
import type { Library } from '../../libraries/library';
import { linksFrom, type Link } from '../../libraries/link';
import { librariesQuotedIn } from '../../libraries/text';
import { hasCostlyMessage } from '../../values/costly';
import { firstMessageOf } from '../../values/frames';
import { readText } from '../../values/read';
import { once } from '../../values/remember';
import { LEFT_OUT, payForValues } from './budget';
import { withMarks, type Marked, type Quotation } from './quotations';

/** A message that was too costly to read is longer than this, so a shorter text does not quote one. */
const SHORTEST_UNREAD = 1000;
/** Seeking one quotation is about this many times as fast as seeking values. */
const SEEKING_SPEED = 16;

/** A text of one of the causes, which a wrapper may quote. */
interface Source {
  readonly link: Link;
  readonly text: string;
}

/** What the cleaner knows of the errors behind what was thrown. */
export interface Causes {
  readonly context: Context;
  /** The texts of the causes, with the longest last. Each is cleaned only if it is logged or quoted, since a batch may have a hundred. */
  readonly sources: readonly Source[];
  /** Whether a cause has a message that was too costly to read. A long text may quote it, and nothing can tell. */
  readonly hasUnread: boolean;
}

type Clean = (text: string, causes: Causes, owner: Link) => string;

export function causesOf(chain: Link, context: Context): Causes {
  if (chain.inner.length === 0) return { context, sources: [], hasUnread: false };
  const links = linksFrom(chain).slice(1).reverse();
  const sources = links
    .flatMap((link) => textsOf(link).map((text) => ({ link, text })))
    .sort((first, second) => first.text.length - second.text.length);
  const hasUnread = links.some(({ error }) => hasCostlyMessage(error));
  return { context, sources, hasUnread };
}

/** Lists a link's message, and the one at the top of its stack if that is another. */
function textsOf({ error }: Link): string[] {
  const [message, first] = [readText(error, 'message') ?? '', firstMessageOf(error)];
  return (first === message ? [message] : [message, first]).filter(Boolean);
}

/** Gives the texts of `owner` that are already masked. `body.debug` and the record need the same ones, and pay only once. */
export function earlierResults(
  { context }: Causes,
  owner: Link | undefined,
): Map<string, string> | undefined {
  context.withoutValues ??= new Map<Link, Map<string, string>>();
  return owner && once(context.withoutValues, owner, () => new Map<string, string>());
}

/** Puts a mark in the place of each cause that `text` quotes, and cleans that cause. It gives nothing if that costs too much. */
export function markQuotations(
  text: string,
  causes: Causes,
  owner: Link | undefined,
  clean: Clean,
): Marked | undefined {
  if (causes.hasUnread && text.length > SHORTEST_UNREAD) return undefined;
  if (causes.sources.length === 0) return withMarks(text, [], () => undefined);
  // A cause's own text can quote only those before it, which also ends the recursion.
  const own = causes.sources.findIndex((each) => each.link === owner && each.text === text);
  const sources = causes.sources.filter((each, index) =>
    own === -1 ? each.text.length <= text.length : index < own,
  );
  const places = sources.reduce((sum, each) => sum + text.length - each.text.length, 0);
  if (sources.length > 0 && !payForValues(places / SEEKING_SPEED + sources.length, causes.context))
    return undefined;
  return withMarks(text, sources, ({ link, text: was }) => quotationOf(link, was, clean(was, causes, link)));
}

/** Describes a quoted cause. An app's own text with no values gets no quotation, and stays a part of the text around it. */
function quotationOf(link: Link, was: string, is: string): Quotation | undefined {
  if (is === was && link.library.kind === 'unknown') return undefined;
  // Supabase passes a database's message on in a plain object, so the wording counts as well as the library.
  const isDatabases =
    (is !== was && linksFrom(link).some(({ library }) => isOfDatabase(library))) ||
    (is !== LEFT_OUT && librariesQuotedIn(was, undefined).some(isOfDatabase));
  return { was, is, isDatabases };
}

function isOfDatabase({ kind, guardsDatabase }: Library): boolean {
  return kind === 'database' || guardsDatabase === true;
}

/** Whether the app wrote the text around a database's message that had values, or in the place of `replaced`'s message. */
export function isBesideDatabase({ quoted }: Marked, replaced: Library | undefined): boolean {
  return (replaced !== undefined && isOfDatabase(replaced)) || quoted.some(({ isDatabases }) => isDatabases);
}

/** Lists the libraries that may have written what is left of `text` around its marks. `own` is that of its error, if any. */
export function librariesBehind(text: string, marked: Marked, own: Library | undefined): Library[] {
  // A wrapper passes for a library's error if it quotes the wording by which that is known.
  const wording = own?.wording;
  const isWrapper = marked.quoted.length > 0 && wording?.test(text) && !wording.test(marked.text);
  return librariesQuotedIn(marked.text, isWrapper ? undefined : own);
}

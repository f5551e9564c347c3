// The first step for an error's texts: the values that libraries quote are taken out, whichever wrapper repeats them.
import type { Context } from '../libraries/context';
import type { Library } from '../libraries/library';
import { linksFrom, type Link } from '../libraries/link';
import { isAppsMessage } from '../libraries/ownership';
import { scrubbed, scrubbersOf } from '../libraries/text';
import { carriedIn } from '../values/carried';
import { hasCostlyMessage } from '../values/costly';
import { firstMessageOf } from '../values/frames';
import { readText } from '../values/read';
import { withoutOwnValues } from './beside';
import { LEFT_OUT, payForValues } from './budget';
import { onlyQuotations, withMarks, withoutMarks, type Marked, type Quotation } from './quotations';

/** A message that was too costly to read is longer than this, so a shorter text does not quote one. */
const SHORTEST_UNREAD = 1000;
/** Seeking one quotation is about this many times as fast as seeking values. */
const SEEKING_SPEED = 16;

/** A text of one of the chain's causes, which a wrapper may quote. */
interface Source {
  readonly link: Link;
  readonly text: string;
}

/** Takes the values out of the texts of one chain. */
export class Scrubber {
  /** The longest is last. Each is cleaned only if it is logged or quoted, since a batch may have a hundred. */
  private readonly sources: Source[];
  /** The texts that have been cleaned, by the link that they belong to. */
  private readonly cleaned = new Map<Link, Map<string, string>>();
  /** Whether a cause has a message that was too costly to read. A long text may quote it, and nothing can tell. */
  private readonly hasUnread: boolean;

  constructor(
    readonly chain: Link,
    private readonly context: Context,
  ) {
    const causes = chain.inner.length > 0 ? linksFrom(chain).slice(1).reverse() : [];
    this.hasUnread = causes.some(({ error }) => hasCostlyMessage(error));
    this.sources = causes
      .flatMap((link) => textsOf(link).map((text) => ({ link, text })))
      .sort((first, second) => first.text.length - second.text.length);
  }

  /** Whether an error behind `link` has a message with values. */
  hasValuesBehind(link: Link): boolean {
    const behind = new Set(linksFrom(link).slice(1));
    return (
      [...behind].some(({ error }) => hasCostlyMessage(error)) ||
      this.sources.some(({ link, text }) => behind.has(link) && this.scrub(text, link) !== text)
    );
  }

  /** Gives only the lines of `text` that quote a cause whole, cleaned. */
  quotationsIn(text: string): string {
    const marked = this.marked(text, undefined);
    return marked ? onlyQuotations(marked) : '';
  }

  /** Gives `text` without its values. `owner` is the link whose own message or stack it is, if any. */
  scrub(text: string, owner?: Link): string {
    const earlier = owner && this.cleaned.get(owner);
    const known = earlier?.get(text);
    if (known !== undefined) return known;
    const is = this.withoutValues(text, owner) ?? LEFT_OUT;
    if (owner) this.cleaned.set(owner, (earlier ?? new Map<string, string>()).set(text, is));
    return is;
  }

  private withoutValues(text: string, owner: Link | undefined): string | undefined {
    const { context } = this;
    const marked = this.marked(text, owner);
    if (!marked) return undefined;

    if (!payForValues(marked.text.length, context)) return undefined;
    // A wrapper passes for a library's error if it quotes the wording by which that is known.
    const { wording } = owner?.library ?? {};
    const isWrapper = marked.quoted.length > 0 && wording?.test(text) && !wording.test(marked.text);
    const isApps = isWrapper || (owner && isAppsMessage(text, owner));
    const scrubbers = scrubbersOf(marked.text, isApps ? undefined : owner?.library);
    const isBesideDatabase = scrubbers.length === 0 && marked.quoted.some(({ isDatabases }) => isDatabases);
    const safe = isBesideDatabase
      ? withoutOwnValues(marked, (value) => carriedIn(context).hasExactly(value))
      : scrubbed(marked.text, scrubbers, owner?.error);
    return withoutMarks(safe, marked.quoted);
  }

  private marked(text: string, owner: Link | undefined): Marked | undefined {
    if (this.hasUnread && text.length > SHORTEST_UNREAD) return undefined;
    // A cause's own text can quote only those before it, which also ends the recursion.
    const own = this.sources.findIndex((each) => each.link === owner && each.text === text);
    const sources = this.sources.filter((each, index) =>
      own === -1 ? each.text.length <= text.length : index < own,
    );
    const seeking =
      sources.reduce((sum, each) => sum + text.length - each.text.length, 0) / SEEKING_SPEED + sources.length;
    if (seeking > 0 && !payForValues(seeking, this.context)) return undefined;
    return withMarks(text, sources, (source) => this.quotationOf(source));
  }

  /** Gives nothing for the app's own text that has no values. That is read as a part of the text that quotes it. */
  private quotationOf({ link, text }: Source): Quotation | undefined {
    const is = this.scrub(text, link);
    if (is === text && link.library.kind === 'unknown') return undefined;
    // Supabase passes a database's message on in a plain object, so the wording counts as well as the library.
    const isDatabases =
      (is !== text && linksFrom(link).some(({ library }) => isOfDatabase(library))) ||
      (is !== LEFT_OUT && scrubbersOf(text, undefined).some(isOfDatabase));
    return { was: text, is, isDatabases };
  }
}

/** Lists a link's message, and the one at the top of its stack if that is another. */
function textsOf({ error }: Link): string[] {
  const message = readText(error, 'message') ?? '';
  const text = firstMessageOf(error);
  return (text === message ? [message] : [message, text]).filter(Boolean);
}

function isOfDatabase({ kind, guardsDatabase }: Library): boolean {
  return kind === 'database' || guardsDatabase === true;
}

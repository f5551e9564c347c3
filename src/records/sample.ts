// Picks the 4xx that are logged as samples. One error cannot show whose fault it is, so we print one of each kind.
import type { Exchange } from '../exchange/exchange';
import { isUnmatched, routeOf } from '../hosts/route';
import { keyOf } from '../values/key';
import { MAX_KINDS, SAMPLE_INTERVAL_MS } from '../values/limits';
import { read } from '../values/read';
import { detached } from '../values/remember';
import { isPrinted } from './write';

/** A kind has this much of a name and of a code. A client may have chosen those, and a kind is kept for long. */
const MAX_PART = 100;

/** If this 4xx is to be a sample, gives the number of its kind that were passed over since the last. */
export function takeSample(exchange: Exchange, status: number): number | undefined {
  if (isUnmatched(exchange.req)) return undefined;
  const { samples } = exchange.core;
  const [kind, now] = [kindOf(exchange, status), Date.now()];
  const last = samples.get(kind);
  if (last && isRecent(last.at, now)) return void last.passed++;
  // A logger that has no `info` may still print the usual entry at `debug`.
  if (!isPrinted(exchange, 'sample')) return undefined;

  if (!last && samples.size >= MAX_KINDS) {
    const [oldest, { at }] = samples.entries().next().value!;
    if (isRecent(at, now)) return undefined;
    samples.delete(oldest);
  }
  // The kind is deleted first, so that it goes to the end of the map.
  samples.delete(kind);
  samples.set(detached(kind), { at: now, passed: 0 });
  return last?.passed ?? 0;
}

/** A time in the future is not recent, so that a clock that was set back cannot silence a kind. */
function isRecent(at: number, now: number): boolean {
  return now >= at && now - at < SAMPLE_INTERVAL_MS;
}

/** A flood is mostly of one kind, and putting a kind together costs more than the rest of passing an error over. */
let latest: { parts: unknown[]; kind: string } | undefined;

function kindOf({ req, thrown, error }: Exchange, status: number): string {
  const original = (thrown === error && read(thrown, 'cause')) || thrown;
  const [route, name, code] = [routeOf(req), partOf(read(original, 'name')), partOf(read(original, 'code'))];
  const message = error?.message;
  const parts = [status, route, name, code, message];
  if (!latest?.parts.every((part, index) => part === parts[index]))
    latest = { parts, kind: `${status} ${route} ${name} ${code} ${keyOf(message) ?? ''}` };
  return latest.kind;
}

function partOf(value: unknown): string | number {
  return typeof value === 'string' ? value.slice(0, MAX_PART) : typeof value === 'number' ? value : '';
}

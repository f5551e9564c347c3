// The steps of sending a reply that are the same on every host.
import type { Host } from './host';

export const JSON_TYPE = 'application/json; charset=utf-8';

const WITHOUT_BODY = new Set([204, 205, 304]);

export function writeJson(host: Host, status: number, type: string, value: unknown): void {
  if (!WITHOUT_BODY.has(status)) offerType(host, type);
  host.sendJson(status, value);
}

export function writeText(host: Host, status: number, type: string, text: string): void {
  if (WITHOUT_BODY.has(status)) return host.sendText(status, undefined);
  offerType(host, type);
  host.sendText(status, text);
}

/** Serialises the value itself. This is for a host that has no `json` method of the app's to go through. */
export function writeJsonAsText(host: Host, status: number, value: unknown): void {
  writeText(host, status, JSON_TYPE, toJson(value));
}

export function toJson(value: unknown): string {
  return JSON.stringify(value) ?? 'null';
}

/** Sets the `Content-Type`, unless a hook has set one. */
function offerType(host: Host, type: string): void {
  if (host.getHeader('Content-Type') === undefined) host.setHeader('Content-Type', type);
}

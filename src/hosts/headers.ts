import { validateHeaderName, validateHeaderValue } from 'node:http';
import { append } from 'vary';
import type { ResponseLike } from '../types/config';
import { isList } from '../values/read';
import type { Host } from './host';

export function isValidHeader(name: string, value: unknown): boolean {
  try {
    validateHeaderName(name);
    return (isList(value) ? value : [value]).every((item) => {
      if (typeof item === 'string') validateHeaderValue(name, item);
      return typeof item === 'string' || typeof item === 'number';
    });
  } catch {
    return false;
  }
}

/** Sets a header of unknown origin, or returns `false`. Cookies are added to those already set. */
export function addCheckedHeader(host: Host, name: string, value: unknown): boolean {
  try {
    if (!isValidHeader(name, value)) return false;
    const texts = [value].flat().map(String);

    if (name.toLowerCase() === 'set-cookie') {
      host.setHeader(name, [host.getHeader(name) ?? [], texts].flat() as string[]);
    } else {
      host.setHeader(name, texts.length > 1 ? texts : texts.join());
    }
    return true;
  } catch {
    return false;
  }
}

export function varyOn(host: Host, name: string): void {
  const varies = host.getHeader('Vary') as string | string[] | undefined;
  host.setHeader('Vary', varies ? append(varies.toString(), name) : name);
}

/** Makes the header methods that a hook written for Express uses, for a host whose response lacks them. */
export function headerMethodsOf(host: Host): ResponseLike {
  return {
    setHeader(name, value) {
      host.setHeader(name, value);
      return host.res;
    },
    getHeader: (name) => host.getHeader(name),
    removeHeader: (name) => host.removeHeader(name),
  };
}

import { html } from './html';
import { json } from './json';
import { problem } from './problem';
import type { Format, FormatName } from './types';

export const BUILT_IN = { json, problem, html };

export function toFormat(format: Format | FormatName): Format {
  return typeof format === 'string' ? BUILT_IN[format] : format;
}

import type { Format, FormatName } from '../types/format';
import { html } from './html';
import { json } from './json';
import { problem } from './problem';

export const BUILT_IN: Readonly<Record<FormatName, Format>> = { json, problem, html };

export function toFormat(format: Format | FormatName): Format {
  return typeof format === 'string' ? BUILT_IN[format] : format;
}

import type { Translate } from '../types/config';
import type { Format, FormatName } from '../types/format';
import { json } from './json';
import { problem } from './problem';

export const BUILT_IN: Readonly<Record<FormatName, (translate?: Translate) => Format>> = {
  json: () => json,
  problem: () => problem,
  html: (translate) => (require('./html') as typeof import('./html')).htmlFormat(translate),
};

export function toFormat(format: Format | FormatName, translate?: Translate): Format {
  return typeof format === 'string' ? BUILT_IN[format](translate) : format;
}

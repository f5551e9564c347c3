import { BUILT_IN, toFormat } from '../formats/built-in';
import { essenceOf } from '../formats/media-type';
import type { Format, FormatName } from '../types/format';
import { aFunction, is, listOf, nearest, refuse, type Check } from '../values/check';
import { isObject } from '../values/read';
import { someHeaders } from './headers';

/** Matches a media type with any parameters, such as `text/plain; charset=utf-8`. */
const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+(?: *;[ -~]+)?$/;

const aMediaType = is(
  'a media type such as "text/plain"',
  (value) => typeof value === 'string' && MEDIA_TYPE.test(value),
);

const aFormat: Check = (value, path) => {
  if (typeof value === 'string' && Object.hasOwn(BUILT_IN, value)) return;
  if (!isObject(value)) {
    const name = nearest(typeof value === 'string' ? value : '', Object.keys(BUILT_IN));
    refuse(path, `a format's name such as "${name}", or { type, render }`, value);
  }
  aMediaType(value.type, `${path}.type`);
  aFunction(value.render, `${path}.render`);
  if (value.headers !== undefined) someHeaders(value.headers, `${path}.headers`);
};

export const someFormats: Check = (value, path) => {
  listOf(aFormat)(value, path);
  const types = (value as (Format | FormatName)[]).map((format) => essenceOf(toFormat(format).type));
  if (types.length === 0) refuse(path, 'at least one format', value);
  if (new Set(types).size < types.length) refuse(path, 'of different media types', types);
};

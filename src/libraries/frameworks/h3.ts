import { read } from '../../values/read';
import type { Library } from '../library';

export const h3: Library = {
  kind: 'middleware',
  claims: (error) =>
    read(error.constructor, '__h3_error__') === true || (error.name === 'HTTPError' && 'unhandled' in error),
};

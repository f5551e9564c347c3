import { fieldError } from '../../fields/entry';
import type { Problem } from '../../types/keys';
import type { Library } from '../library';

const [TOTAL_TOO_LARGE, FILE_TOO_LARGE] = [1009, 1016];

/** What each `code` of Formidable means. The other codes are the server's faults, or a client that left. */
const PROBLEMS = new Map<unknown, Problem>([
  [1003, 'invalid_format'], // no parser for the type
  [1005, 'invalid_format'], // a bad file name
  [1006, 'too_large'], // maxFieldsSize
  [1007, 'too_many'], // maxFields
  [1008, 'invalid_value'], // minFileSize
  [1010, 'invalid_value'], // an empty file
  [1011, 'invalid_format'], // no Content-Type
  [1012, 'invalid_format'], // bad multipart
  [1013, 'invalid_format'], // no boundary
  [1014, 'invalid_format'], // an unknown transfer encoding
  [1015, 'too_many'], // maxFiles
]);

export const formidable: Library = {
  kind: 'middleware',
  preset: 'formidable',
  claims: (error) =>
    typeof error.code === 'number' &&
    error.code >= 1000 &&
    error.code < 1100 &&
    // Formidable's error has only these two members, and no name. An app's error may have the same two, and a minifier
    // changes the class's name. So there is no sturdier sign than their order.
    Object.keys(error).join() === 'code,httpCode' &&
    error.name === 'Error',
  finding({ code }) {
    if (code === TOTAL_TOO_LARGE || code === FILE_TOO_LARGE)
      return { failure: 'fileTooLarge', errors: [fieldError('', 'too_large')] };
    const kind = PROBLEMS.get(code);
    return kind && { failure: 'badUpload', errors: [fieldError('', kind)] };
  },
};

import { fieldError } from '../../fields/entry';
import type { Problem } from '../../types/keys';
import type { Library } from '../library';

const PROBLEMS = new Map<unknown, Problem>([
  ['LIMIT_UNEXPECTED_FILE', 'unexpected_file'],
  ['LIMIT_FIELD_VALUE', 'too_large'],
  ['LIMIT_FILE_COUNT', 'too_many'],
  ['LIMIT_FIELD_COUNT', 'too_many'],
  ['LIMIT_PART_COUNT', 'too_many'],
]);

/** Matches the plain errors of busboy, the parser that Multer uses, which Multer passes on. */
const MALFORMED_FORM =
  /^(?:Multipart: Boundary not found|Malformed (?:part header|content type)|Unexpected end of (?:form|file))$/;

/** Matches busboy's path in a stack. Where Multer has not marked the error, it is plain, and there is no sturdier sign. */
const BUSBOY_FRAME = /[\\/]busboy[\\/]/;

export const multer: Library = {
  kind: 'middleware',
  preset: 'multer',
  wording: MALFORMED_FORM,
  claims(err) {
    // A minifier changes the error's name, because Multer takes it from the class. This member stays.
    const passedMulter = 'storageErrors' in err;
    if (err.name === 'MulterError' || (passedMulter && /^LIMIT_|_FIELD_NAME$/.test(String(err.code))))
      return true;
    const message = err.name === 'Error' ? String(err.message) : '';
    return (
      MALFORMED_FORM.test(message) &&
      (passedMulter || message.startsWith('Multipart:') || BUSBOY_FRAME.test(String(err.stack)))
    );
  },
  facts: ({ field }) => ({ field }),
  finding({ code, field }) {
    if (code === 'STREAM_DESTROYED') return undefined;
    if (code === 'LIMIT_FILE_SIZE')
      return { failure: 'fileTooLarge', errors: [fieldError(field, 'too_large')] };
    const kind = code === undefined ? 'invalid_format' : (PROBLEMS.get(code) ?? 'invalid_value');
    return { failure: 'badUpload', errors: [fieldError(field, kind)] };
  },
};

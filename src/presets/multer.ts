import { fieldError } from '../fields/entry';
import type { Problem } from '../types/keys';
import { definePreset } from './shared/define';

const PROBLEMS = new Map<unknown, Problem>([
  ['LIMIT_UNEXPECTED_FILE', 'unexpected_file'],
  ['LIMIT_FIELD_VALUE', 'too_large'],
  ['LIMIT_FILE_COUNT', 'too_many'],
  ['LIMIT_FIELD_COUNT', 'too_many'],
  ['LIMIT_PART_COUNT', 'too_many'],
]);

/** Multer passes on the plain errors of its parser, busboy. */
const MALFORMED =
  /^(?:Multipart: Boundary not found|Malformed (?:part header|content type)|Unexpected end of (?:form|file))$/;

/** Multer. */
export const multer = definePreset({
  name: 'multer',
  usual: ['badUpload'],
  others: ['fileTooLarge'],
  wording: MALFORMED,
  recognise(err) {
    const { name, code, field } = err;
    // Its name is that of its class, which a minifier changes.
    const passedMulter = 'storageErrors' in err;
    if (name !== 'MulterError' && !(passedMulter && /^LIMIT_|_FIELD_NAME$/.test(String(code)))) {
      const isMalformed =
        name === 'Error' &&
        MALFORMED.test(String(err.message)) &&
        (passedMulter ||
          String(err.message).startsWith('Multipart:') ||
          /[\\/]busboy[\\/]/.test(String(err.stack)));
      return isMalformed ? { failure: 'badUpload', errors: [fieldError('', 'invalid_format')] } : undefined;
    }
    if (code === 'STREAM_DESTROYED') return undefined;
    if (code === 'LIMIT_FILE_SIZE')
      return { failure: 'fileTooLarge', errors: [fieldError(field, 'too_large')] };
    return { failure: 'badUpload', errors: [fieldError(field, PROBLEMS.get(code) ?? 'invalid_value')] };
  },
});

import { isValidHeader } from '../hosts/headers';
import { anObject, refuse, type Check } from '../values/check';

export const someHeaders: Check = (value, path) => {
  anObject(value, path);
  for (const [name, member] of Object.entries(value as object)) {
    if (!isValidHeader(name, member)) refuse(`${path}["${name}"]`, 'a header that Node accepts', member);
  }
};

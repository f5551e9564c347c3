import type { Carried } from '../../values/carried';

/** Whether the request chose this file, as `/avatars/7` does `avatars/7.png`. A page that every path gets is not chosen. */
export function isNamedBy(path: string, carried: Carried): boolean {
  const [file = '', folder = ''] = path.toLowerCase().split(/[\\/]/).reverse();
  const stem = file.replace(/(?<=.)\.[^.]*$/, '');
  const isId = (part: string) => /\d/.test(part) && carried.hasValue(part);
  // A request for `/docs/` names the index file of that folder.
  return (
    carried.hasValue(file) ||
    carried.hasValue(stem) ||
    carried.segments.at(-1) === folder ||
    [folder, ...stem.split(/[-_.@]/)].some(isId)
  );
}

import { read } from '../values/read';

/** Whether the error is an instance of a class with this name. A minifier changes the name, and then this is false. */
export function extendsClass(error: object, name: string): boolean {
  const parent = Object.getPrototypeOf(error) as object | null;
  return (
    parent !== null && (read(read(parent, 'constructor'), 'name') === name || extendsClass(parent, name))
  );
}

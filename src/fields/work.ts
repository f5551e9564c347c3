// Counts the characters that building field errors has read. The count only ever grows, so `collect.ts` takes the
// difference, and no validator has to pass a budget around.

let work = 0;

export function addWork(characters: number): void {
  work += characters;
}

export function workSoFar(): number {
  return work;
}

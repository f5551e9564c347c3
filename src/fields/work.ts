// Counts the characters that building one list of field errors has read, so that no validator has to pass a budget around.
import { MAX_ISSUE_WORK } from '../values/limits';

/** The work for the list that is being built. Outside `withWorkLimit` there is none, so no work is left. */
let current: { work: number } | undefined;

/** Runs `build`, which must be synchronous, with a count of its own. */
export function withWorkLimit(build: () => void): void {
  const outer = current;
  current = { work: 0 };
  try {
    build();
  } finally {
    current = outer;
  }
}

export function addWork(characters: number): void {
  if (current) current.work += characters;
}

export function hasWorkLeft(): boolean {
  return current !== undefined && current.work <= MAX_ISSUE_WORK;
}

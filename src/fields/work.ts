// Counts the characters that building one list of field errors has read, so that no validator has to pass a budget around.
import { MAX_ISSUE_WORK } from '../values/limits';

let work = 0;

export function startWork(): void {
  work = 0;
}

export function addWork(characters: number): void {
  work += characters;
}

export function hasWorkLeft(): boolean {
  return work <= MAX_ISSUE_WORK;
}

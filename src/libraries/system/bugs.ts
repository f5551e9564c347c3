/** How V8 words a mistake in code. Each has a part that no person would write, as `Cannot set a past date` has not. */
export const BUG_WORDING =
  /\bCannot (?:(?:read|set) properties of (?:undefined|null)|destructure property '|access '[\w$]+' before init|convert (?:undefined or null to object|.{1,100} to a BigInt))|^\S+ is not (?:a function|a constructor|iterable)\b|^[\w$]+ is not defined$/;

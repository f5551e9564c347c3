// Keeps each distinct finding once for each error, and prints them by kind.

/** Give it each error's smallest inputs first. What an error has shown is not kept again for a larger input. */
export function collector() {
  const found = new Map();
  return {
    found,
    /** `findings` are pairs of a kind and an example. */
    add(name, input, findings) {
      for (const [kind, example] of findings) {
        if (!found.has(kind)) found.set(kind, new Map());
        if (!found.get(kind).has(name)) found.get(kind).set(name, { name, input, example });
      }
    },
    /** Each kind with its smallest input. One that matches the pattern `word` lists every error that shows it. */
    report(word) {
      const line = ({ name, input, example }) =>
        `    ${[name, ...input].join(' | ')}${example ? `\n        ${example}` : ''}`;
      const blocks = [...found.keys()].sort().map((kind) => {
        const cases = [...found.get(kind).values()].sort((a, b) => a.input.length - b.input.length);
        const shown = word && new RegExp(word).test(kind) ? cases : cases.slice(0, 1);
        return [`${kind} (${cases.length})`, ...shown.map(line)].join('\n');
      });
      return blocks.join('\n');
    },
  };
}

import fc from "fast-check";

/** Settings for a property. `npm run fuzz` multiplies the runs and changes the seed. */
export const runs = (count) => ({
  numRuns: Math.ceil(count * Number(process.env.FUZZ_TIMES ?? 1)),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

export const FUNCTIONS = "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh".split(" ");

/** With every bracket, so that the text has only one reading. */
export const formulas = (leaves, functions = FUNCTIONS) =>
  fc
    .letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4, depthSize: "large" },
        fc.constantFrom(...leaves, ...leaves, "2", "0.7", "3", "1.25e-1", "pi"),
        tie("operation"),
        tie("operation"),
        fc.tuple(tie("formula"), fc.constantFrom("2", "3", "-1", "-2", "0.5", "0")).map(([a, n]) => `(${a})^(${n})`),
        fc.tuple(fc.constantFrom("-", ...functions), tie("formula")).map(([name, a]) => `${name}(${a})`),
      ),
      operation: fc
        .tuple(tie("formula"), fc.constantFrom(..."++--**/^"), tie("formula"))
        .map(([a, sign, b]) => `(${a})${sign}(${b})`),
    }))
    .operation.filter((text) => text.includes(leaves[0]));

/** One of the samples with a few pieces put in, cut out, doubled or swapped. Samples and pieces are strings. */
export function mutated(samples, pieces) {
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom("", ...pieces) },
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const edit = fc.record({ at: fc.nat(), cut: fc.nat(4), piece, isDoubled: fc.boolean() });
  const apply = (text, { at, cut, piece, isDoubled }) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + piece + text.slice(isDoubled ? Math.max(0, start - cut) : start + cut);
  };
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([text, edits]) => edits.reduce(apply, text));
}

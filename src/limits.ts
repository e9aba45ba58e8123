/**
 * The largest input of each kind. docs/limits.md says what each one counts, and a test keeps the two in step. Lowering
 * one would keep stored scenes from opening.
 */
export const LIMITS = Object.freeze({
  characters: 200_000,
  symbols: 2500,
  nesting: 100,
  schemeTerms: 100_000,
  systemTerms: 250_000,
  derivedTerms: 40_000,
  derivedNesting: 2000,
  derivativeOrder: 4,
  matrixPower: 16,
  kernelOperations: 45_000,
  unknowns: 1000,
  equations: 100,

  side: 65_536,
  sideInMemory: 16_384,
  panels: 26,
  roots: 1000,
  dots: 10_000_000,
  entries: 10_000,
  text: 1000,

  iterations: 1_000_000,
  digits: 10_000,
  depth: 5000,
  quadratureNodes: 256,
  steps: 1_000_000,
  flowSteps: 4000,
  domainNodes: 200_000,
  steppedValues: 100_000_000,
  denseUnknowns: 3000,

  scenes: 100_000,
  runs: 10_000,
  solutions: 100,

  yamlBytes: 2_000_000,
  sceneBytes: 32_000_000,
  sceneNesting: 20,
  aliases: 1000,
  addressCharacters: 1_000_000,
});

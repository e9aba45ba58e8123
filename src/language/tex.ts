import type { FunctionName } from "../numbers/arithmetic.ts";
import { binary, type Expr, isOperation } from "./expression.ts";
import { GREEK_LETTERS } from "./greek.ts";

/** How tightly a piece of TeX holds together, which decides where it needs parentheses. */
const LEVEL = { sum: 0, signed: 1, solve: 2, product: 3, power: 4, atom: 5 };

interface Piece {
  readonly tex: string;
  readonly level: number;
}

const OWN_COMMAND = new Set(["log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "exp"]);
const SYMBOLS: Partial<Record<FunctionName, string>> = {
  gamma: "\\Gamma",
  gammaP: "P",
  polygamma: "\\psi",
  re: "\\operatorname{Re}",
  im: "\\operatorname{Im}",
};

/** `alpha` is α and `b1` is b₁. Only letters and digits get through, so a name cannot become a command. */
export function texOfName(name: string): string {
  const [, letters, digits] = /^(.*?)_?(\d*)$/s.exec(name) ?? [];
  const base = texOfLetters(letters);
  return digits ? `${base}_{${digits}}` : base;
}

function texOfLetters(letters: string): string {
  // TeX has no command for omicron.
  const isGreek = letters !== "omicron" && GREEK_LETTERS.some((letter) => letter.name === letters);
  if (isGreek) return `\\${letters} `;
  const plain = letters.replace(/[^\p{L}\p{N}]/gu, "\\_");
  return [...letters].length === 1 ? plain : `\\mathit{${plain}}`;
}

/**
 * A formula or a step as it was understood. `unknowns` are the names of the unknowns, already in TeX. A scalar step has
 * no matrices, so there a solve is a fraction and the identity is 1.
 */
export function texOf(formula: Expr, unknowns: readonly string[], { isScalar = false } = {}): string {
  const atom = (tex: string): Piece => ({ tex, level: LEVEL.atom });
  const free = (expr: Expr): string => piece(expr).tex;
  const within = (expr: Expr, level: number): string => {
    const { tex, level: own } = piece(expr);
    return own >= level ? tex : parenthesised(tex);
  };
  const applied = (name: string, args: readonly Expr[]): Piece => ({
    tex: name + parenthesised(args.map(free).join(", ")),
    level: LEVEL.power,
  });

  function piece(expr: Expr): Piece {
    switch (expr.kind) {
      case "number": {
        const [digits, exponent] = expr.text.split(/e/i);
        return exponent ? { tex: `${digits} \\times 10^{${Number(exponent)}}`, level: LEVEL.product } : atom(digits);
      }
      case "constant":
        return atom(expr.name === "pi" ? "\\pi " : expr.name);
      case "parameter":
      case "local":
        return atom(texOfName(expr.name));
      case "unknown":
        return atom(unknowns[expr.index]);
      case "identity":
        return atom(isScalar ? "1" : "I");
      case "negate":
        return { tex: `-${within(expr.args[0], LEVEL.solve)}`, level: LEVEL.signed };
      case "f":
        return applied(`f${"'".repeat(expr.order)}`, expr.args);
      case "fractional":
        return applied("D^{\\alpha} f", expr.args);
      case "divided":
        return atom(`f[${expr.args.map(free).join(", ")}]`);
      case "call":
        return called(expr);
      case "binary":
        return combined(expr);
    }
  }

  function called({ name, args }: Expr & { kind: "call" }): Piece {
    if (name === "sqrt") return { tex: `\\sqrt{${free(args[0])}}`, level: LEVEL.power };
    if (name === "abs") return atom(`\\left|${free(args[0])}\\right|`);
    if (name === "conj") return atom(`\\overline{${free(args[0])}}`);
    if (name === "ml") return applied(`E_{${free(args[0])}, ${free(args[1])}}`, args.slice(2));
    return applied(SYMBOLS[name] ?? (OWN_COMMAND.has(name) ? `\\${name}` : `\\operatorname{${name}}`), args);
  }

  function combined({ operator, args: [left, right] }: Expr & { kind: "binary" }): Piece {
    switch (operator) {
      case "+":
      case "-":
        return { tex: `${free(left)} ${operator} ${within(right, LEVEL.solve)}`, level: LEVEL.sum };
      case "/":
        // a/b * c/d is read from the left, but meant as two fractions.
        if (left.kind === "binary" && left.operator === "*" && isOperation(left.args[0], "/"))
          return piece(binary("*", left.args[0], binary("/", left.args[1], right)));
        return { tex: `\\frac{${free(left)}}{${free(right)}}`, level: LEVEL.power };
      case "^":
        return { tex: `{${within(left, LEVEL.atom)}}^{${free(right)}}`, level: LEVEL.power };
      case "\\":
        if (isScalar) return piece(binary("/", right, left));
        return {
          tex: `${within(left, LEVEL.product)} \\mathbin{\\backslash} ${within(right, LEVEL.power)}`,
          level: LEVEL.solve,
        };
      case "*": {
        const isSigned = left.kind === "negate";
        const second = within(right, LEVEL.product);
        // 2 3 would read as 23, and 2 before a fraction as a mixed number.
        const times = /^\{*(?:[\d.]|\\frac)/.test(second) ? " \\cdot " : "\\,";
        const first = within(left, isSigned ? LEVEL.signed : LEVEL.product);
        return { tex: first + times + second, level: isSigned ? LEVEL.signed : LEVEL.product };
      }
    }
  }
  return free(formula);
}

/** Parentheses are stretched only where something is tall, since TeX sets stretched ones with a gap. */
const parenthesised = (tex: string): string => (tex.includes("\\frac") ? `\\left(${tex}\\right)` : `(${tex})`);

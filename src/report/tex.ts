/** From maths as text to TeX, which the parser reads back as the same. */
import { dependsOnFrequency } from "../algebra/frequency.js";
import { readExact } from "../expression/exact-value.js";
import { proposeTex } from "../expression/nerdamer.js";
import { parseEquation, parseExpression } from "../expression/parser.js";
import type { Expression, Node, Operand } from "../expression/syntax.js";
import { ACCENTS, GREEK_NAMES } from "../expression/tokens.js";
import { fillLines } from "./page.js";

/** Marks a place where a line may end. */
const BREAK = "\n";
/** In characters as typeset. A longer fraction is written with a slash, so that it can be broken. */
const WIDEST_FRACTION = 56;

const unbroken = (tex: string): string => tex.replaceAll(BREAK, " ");

/** About how many characters wide it is set. */
export function widthOf(tex: string): number {
  const stacked = tex.replace(/\\frac\{([^{}]*)\}\{([^{}]*)\}/g, (_, top: string, bottom: string) =>
    top.length > bottom.length ? top : bottom,
  );
  return stacked.replace(/\\(?:big[lr]?|frac|mathrm|,)|[{}_^]/g, "").replace(/\\(?!sin|cos|exp|tan)[a-z]+/g, "x")
    .length;
}

/** beta11 is β with the subscript 11. */
function nameTex(name: string): string {
  const greek = GREEK_NAMES.find((letter) => letter !== "omicron" && name.startsWith(letter));
  if (!greek && /^[yfg]./.test(name)) return `\\mathrm{${name}}`;
  const rest = name.slice(greek?.length ?? 1).replace(/^m(?=\d+$)/, "-");
  return (greek ? `\\${greek}` : name[0]) + (rest === "" ? "" : `_{${rest}}`);
}

const primesTex = (count: number): string => (count > 3 ? `^{(${count})}` : "'".repeat(count));
const isUnary = (node: Expression): node is Node<"sum"> => node.kind === "sum" && node.operands.length === 1;

class TexWriter {
  constructor(private readonly source: string) {}

  write(node: Expression): string {
    switch (node.kind) {
      case "number": {
        const [, digits, exponent] = /^([\d.]+)(?:e\+?(-?\d+))?/i.exec(this.source.slice(node.at)) ?? [];
        return exponent ? `${digits} \\times 10^{${exponent}}` : digits;
      }
      case "symbol":
        return nameTex(node.name) + primesTex(node.primes);
      case "sum":
        return node.operands
          .map(({ inverted, expression }, k) => {
            const term =
              expression.kind === "sum" ? this.factor(expression, k === 0 && !inverted) : this.write(expression);
            return k === 0 ? (inverted ? "-" : "") + term : `${BREAK}${inverted ? "-" : "+"} ${term}`;
          })
          .join("");
      case "product":
        return this.product(node.operands);
      case "power": {
        const base = node.base.kind === "product" ? this.bracketed(node.base) : this.factor(node.base);
        return `${base}^{${unbroken(this.write(node.exponent))}}`;
      }
      case "call": {
        if (node.name === "sqrt") return `\\sqrt{${unbroken(this.write(node.argument))}}`;
        const name = /^(?:exp|log|sin|cos|tan)/.test(node.name) ? `\\${node.name}` : `\\operatorname{${node.name}}`;
        return `${name}(${this.write(node.argument)})`;
      }
      case "root":
        return `\\operatorname{root}(${this.write(node.polynomial)}, ${this.write(node.place)})`;
      case "extreme":
        return `\\${node.name}(${node.among.map((item) => this.write(item)).join(", ")})`;
      case "applied":
        return `${node.letter}(${node.states.map((item) => this.write(item)).join(", ")})`;
      case "value": {
        const isAccent = ACCENTS.includes(node.label ?? "");
        const label = node.label === undefined || isAccent ? "" : `;\\mathrm{${node.label}}`;
        const letter = isAccent ? `\\${node.label}{${node.letter}}` : node.letter;
        return `${letter}${primesTex(node.primes)}_{${unbroken(this.write(node.index))}${label}}`;
      }
    }
  }

  private bracketed(node: Expression): string {
    return `\\bigl(${this.write(node)}\\bigr)`;
  }

  private factor(node: Expression, isFirst = false): string {
    return node.kind === "sum" && !(isFirst && isUnary(node)) ? this.bracketed(node) : this.write(node);
  }

  private factors(nodes: readonly Expression[]): string {
    return nodes
      .map((node, k) => {
        const tex = this.factor(node, k === 0);
        return k === 0 ? tex : /^\d/.test(tex) ? ` \\cdot ${tex}` : ` ${tex}`;
      })
      .join("");
  }

  private product(operands: readonly Operand[]): string {
    const [above, below] = [false, true].map((side) =>
      operands.filter(({ inverted }) => inverted === side).map(({ expression }) => expression),
    );
    if (below.length === 0) return this.factors(above);
    const [first] = above;
    const sign = isUnary(first) && first.operands[0].inverted ? "-" : "";
    if (isUnary(first)) above[0] = first.operands[0].expression;
    const [top, bottom] = [above, below].map((side) => (side.length === 1 ? this.write(side[0]) : this.factors(side)));
    if (![top, bottom].some((part) => widthOf(part) > WIDEST_FRACTION && part.includes(BREAK)))
      return `${sign}\\frac{${unbroken(top)}}{${unbroken(bottom)}}`;
    return `${sign}${this.factors(above)}${BREAK}\\big/ \\bigl(${bottom}\\bigr)`;
  }
}

/** nerdamer typesets short functions of one-letter parameters. It misreads other names. */
function byNerdamer(text: string): string | undefined {
  const names = text.match(/[a-zA-Z]\w*/g) ?? [];
  if (text.length > WIDEST_FRACTION || names.length === 0 || !names.every((name) => /^[a-dj-su]$/.test(name))) return;
  const value = readExact(text);
  return dependsOnFrequency([value]) ? undefined : proposeTex(text, value)?.replaceAll(" \\cdot ", " ");
}

const DIALECT = { formula: true };

export function expressionTex(text: string): string {
  const { tree } = parseExpression(text, DIALECT);
  return (/[[\]]/.test(text) ? undefined : byNerdamer(text)) ?? unbroken(new TexWriter(text).write(tree));
}

/** The left side, and the right side in lines of about that many characters. */
export function equationTex(text: string, width: number): { left: string; lines: string[] } {
  const [left, right] = parseEquation(text, DIALECT).map(({ tree }) => new TexWriter(text).write(tree));
  const pieces = right.split(BREAK).map((piece) => ` ${piece}`);
  return { left: unbroken(left), lines: fillLines(pieces, width - widthOf(left), widthOf).map((line) => line.trim()) };
}

export function butcherTex(stages: readonly (readonly string[])[], weights: readonly (readonly string[])[]): string {
  const lines = [...stages, ...weights].map(
    (row, k) => (k === stages.length ? "\\hline " : "") + row.map((cell) => cell && expressionTex(cell)).join(" & "),
  );
  return `\\begin{array}{c|${"c".repeat(stages[0].length - 1)}}\n${lines.join(" \\\\\n")}\n\\end{array}`;
}

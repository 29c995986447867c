/** Straight-line arithmetic for the rows of a step. */
import { type Exact, exact, isReal, isZero, ONE, sub } from "../algebra/exact.js";
import { sum } from "../algebra/field.js";
import { sumText, toText } from "../algebra/format.js";
import { type Real, toNumber } from "../algebra/real.js";
import { cached, groupBy } from "../collections.js";
import type { Formula, Term } from "../scheme/formula.js";
import { shortNames } from "../scheme/short-names.js";
import { compareNodes, type Value } from "../scheme/value.js";
import type { Layout } from "./layout.js";
import { block, cell, comment, forEachComponent, wrapped } from "./source-text.js";

export interface NamedWeight {
  readonly name: string;
  readonly value: Exact;
}

/** The numbers that the kernels use: doubles written in place, and functions of v read from w. */
export class Numbers {
  readonly rounded: { readonly value: Real; readonly literal: string }[] = [];
  readonly fitted: NamedWeight[] = [];
  private readonly indices = new Map<string, number>();

  code(value: Exact, name: string): string {
    if (!isReal(value)) return `w[${cached(this.indices, toText(value), () => this.fitted.push({ name, value }) - 1)}]`;
    this.rounded.push({ value, literal: `${toNumber(value)}` });
    return this.rounded[this.rounded.length - 1].literal;
  }
}

export interface Row extends Formula {
  /** Where the result goes, if not to the defined value's own slot. */
  readonly slot?: number;
  /** Replaces the exact formula in the comment. */
  readonly title?: string;
}

const times = (factor: string, operand: string): string =>
  factor === "1" ? operand : factor === "-1" ? `-${operand}` : `${factor} * ${operand}`;

/**
 * Slots hold y^(d) unscaled, so each sum gets its power of h here. Back values enter as differences from the latest,
 * and a value that is carried on keeps what rounding dropped from it, so that those errors do not build up.
 */
export class KernelWriter {
  private readonly constants = new Map<string, string>();
  private readonly locals = new Map<string, string>();

  private readonly written = new Set<string>();

  constructor(
    private readonly layout: Layout,
    private readonly numbers: Numbers,
  ) {}

  write(field: string, rows: readonly Row[], isCompensated: boolean): string[] {
    if (rows.length === 0) return [`${field}() {},`];
    for (const { defines, slot } of rows) if (slot === undefined) this.written.add(defines.name);
    const body = rows.flatMap((row) => [
      ...comment(row.title ?? this.exactText(row)),
      ...this.statements(row, isCompensated),
    ]);
    const declared = (names: Map<string, string>): string[] =>
      [...names].map(([name, code]) => `const ${name} = ${code};`);
    const lines = [...declared(this.constants), ...forEachComponent([...declared(this.locals), ...body])];
    const code = lines.filter((line) => !line.trimStart().startsWith("//")).join("\n");
    const parameters = /\bw\[/.test(code) ? "v, n, h, w" : /\bh\b/.test(code) ? "v, n, h" : "v, n";
    return block(`${field}(${parameters}) {`, lines, "},");
  }

  private exactText({ defines, terms, exponentialIn }: Formula): string {
    const { name } = shortNames(this.layout.scheme);
    const written = terms.map(({ value, coefficient }) => {
      const text = isReal(coefficient) ? toText(coefficient) : "w(v)";
      return times(/ [-+] /.test(text) && !text.startsWith("(") ? `(${text})` : text, name(value)).replace(" * ", " ");
    });
    return `${name(defines)} = ${sumText(written)}${exponentialIn ? `, exponential in ${name(exponentialIn)}` : ""}`;
  }

  private statements(row: Row, isCompensated: boolean): string[] {
    const { layout } = this;
    const { defines, terms, exponentialIn, slot = layout.of(defines) } = row;
    const anchor = this.anchorFor(defines.derivative);
    const byDerivative = groupBy(terms, (term) => term.value.derivative);
    if (anchor) cached(byDerivative, anchor.derivative, () => []);
    const parts = [...byDerivative]
      .sort(([a], [b]) => a - b)
      .map(([derivative, like]) => ({
        derivative,
        code: this.scaled(this.products(row, derivative, like), derivative - defines.derivative),
      }));
    const isExponent = ({ derivative }: { derivative: number }): boolean =>
      !!exponentialIn && derivative >= layout.scheme.odeOrder;
    const summands = parts.filter((part) => !isExponent(part)).flatMap((part) => part.code);
    const before: string[] = [];
    if (exponentialIn) {
      const base = terms
        .filter((term) => term.value.name === exponentialIn.name)
        .map((term) => this.product(row, term));
      before.push(
        `const base${slot} = ${sumText(this.scaled(base, exponentialIn.derivative - defines.derivative))};`,
        `const exponent${slot} = ${sumText(parts.filter(isExponent).flatMap((part) => part.code))};`,
      );
      summands.push(`(base${slot} === 0 ? exponent${slot} : base${slot} * Math.expm1(exponent${slot} / base${slot}))`);
    }
    const remainder = isCompensated && row.slot === undefined ? layout.remainderOf(defines) : undefined;
    const statements =
      anchor && remainder !== undefined
        ? [
            `const rise${slot} = ${sumText([...summands, this.remainder(anchor)])};`,
            `const next${slot} = ${this.load(anchor)} + rise${slot};`,
            `${cell(slot)} = next${slot};`,
            `${cell(remainder)} = ${this.load(anchor)} - next${slot} + rise${slot};`,
          ]
        : [`${cell(slot)} = ${anchor ? `${this.load(anchor)} + (${sumText(summands)})` : sumText(summands)};`];
    return [...before, ...statements].flatMap((statement) => wrapped(statement));
  }

  /** The latest input of that derivative, if it is one that is summed from step to step. */
  private anchorFor(derivative: number): Value | undefined {
    const { layout } = this;
    return layout.plan.inputs
      .filter((value) => value.derivative === derivative && layout.remainderOf(value) !== undefined)
      .sort((a, b) => compareNodes(a.node, b.node))
      .at(-1);
  }

  /** Σ a_j y_j = Σ a_j (y_j - anchor) + (Σ a_j) anchor. The defined value's own anchor is added apart. */
  private products(row: Row, derivative: number, terms: readonly Term[]): string[] {
    const anchor = this.anchorFor(derivative);
    if (!anchor) return terms.map((term) => this.product(row, term));
    const total = sum(
      exact,
      terms.map((term) => term.coefficient),
    );
    const rest = derivative === row.defines.derivative ? sub(total, ONE) : total;
    return [
      ...terms
        .filter(({ value }) => value.name !== anchor.name)
        .map((term) => this.product(row, term, this.difference(term.value, anchor))),
      ...(isZero(rest) ? [] : [this.product(row, { value: anchor, coefficient: rest }, undefined, "excess on")]),
    ];
  }

  private product(row: Row, { value, coefficient }: Term, operand = this.load(value), role = "weight of"): string {
    const { name } = shortNames(this.layout.scheme);
    const code = this.numbers.code(coefficient, `${role} ${name(value)} in ${name(row.defines)}`);
    const weight = /^w\[(\d+)\]$/.exec(code);
    if (weight) this.constants.set(`w${weight[1]}`, code);
    return times(weight ? `w${weight[1]}` : code, operand);
  }

  private scaled(products: string[], power: number): string[] {
    if (power === 0 || products.length === 0) return products;
    const size = Math.abs(power);
    if (size > 1) this.constants.set(`h${size}`, new Array<string>(size).fill("h").join(" * "));
    const step = size > 1 ? `h${size}` : "h";
    const total = /^\w+$/.test(sumText(products)) ? products[0] : `(${sumText(products)})`;
    return [power > 0 ? `${step} * ${total}` : `${total} / ${step}`];
  }

  /** Locals are read before any row is written, so a value that this kernel writes is read in place. */
  private local(name: string, code: string, value?: Value): string {
    if (value && this.written.has(value.name)) return `(${code})`;
    this.locals.set(name, code);
    return name;
  }

  private load(value: Value): string {
    const beyond = value.derivative - this.layout.scheme.odeOrder;
    const slot = this.layout.of(value);
    return this.local(
      `${beyond < 0 ? `${"d".repeat(value.derivative)}y` : `${"d".repeat(beyond)}f`}${slot}`,
      cell(slot),
      value,
    );
  }

  private remainder(value: Value): string {
    const slot = this.layout.remainderOf(value) ?? 0;
    return this.local(`remainder${this.layout.of(value)}`, cell(slot));
  }

  private difference(value: Value, anchor: Value): string {
    const isCarried = this.layout.plan.inputs.some(({ name }) => name === value.name);
    const lost = isCarried ? ` + (${this.remainder(value)} - ${this.remainder(anchor)})` : "";
    return this.local(`gap${this.layout.of(value)}`, `${this.load(value)} - ${this.load(anchor)}${lost}`, value);
  }
}

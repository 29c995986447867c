/** Formulas as a paper lays them out: one bracket for each power of h, over a common denominator. */
import { equals, type Exact, isReal, neg } from "../algebra/exact.js";
import { inGeneratorText, sumText } from "../algebra/format.js";
import { Algebraic } from "../algebra/number-field.js";
import { isRational, overCommonDenominator } from "../algebra/rational.js";
import { cached, groupBy } from "../collections.js";
import type { Formula, Term } from "../scheme/formula.js";
import type { Scheme } from "../scheme/scheme.js";
import { freeStem, shortNames } from "../scheme/short-names.js";
import type { Value } from "../scheme/value.js";
import { hasLongNumbers, numberWriter, type Presentation, shownDigits } from "../snapshot/document.js";

/** A longer coefficient gets a name, and a line of its own. */
const LONGEST_INLINE = 46;
/** A common denominator may be this many digits longer than the longest single one. */
const DENOMINATOR_GROWTH = 3;

export interface Summand {
  readonly coefficient: Exact;
  /** Empty for a constant. */
  readonly factor: string;
}

const stepPower = (power: number): string => (power === 0 ? "" : power === 1 ? "h" : `h^${power}`);
const spaced = (...parts: string[]): string => parts.filter((part) => part !== "").join(" ");

/** Whether the text is a sum outside all brackets. */
function isSum(text: string): boolean {
  let outer = text;
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, "");
  return / [-+] /.test(outer);
}

function times(coefficient: string, factor: string): string {
  if (factor === "") return coefficient;
  if (isSum(coefficient)) return `(${coefficient}) ${factor}`;
  const [, sign, size] = /^(-?)(.*)$/.exec(coefficient) ?? [];
  return sign + spaced(size === "1" ? "" : size.includes("/") ? `(${size})` : size, factor);
}

export class FormulaWriter {
  readonly show: (value: Exact) => string;
  /** The long numbers that have been given names. */
  readonly named = new Map<string, Exact>();
  private readonly aliases = new Map<string, string>();
  private defined = 0;

  constructor(
    private readonly scheme: Scheme,
    private readonly presentation: Presentation = {},
  ) {
    const show = numberWriter(presentation);
    const namesGenerator = !shownDigits(presentation) && hasLongNumbers(scheme);
    this.show = (value): string =>
      namesGenerator && value instanceof Algebraic && value.field.degree > 2
        ? inGeneratorText(value, (root) => this.aliasOf(root))
        : show(value);
  }

  /** As in f[n+1/2], without its power of h. */
  symbol(value: Value): string {
    const { derivative } = value;
    const own = derivative > 3 ? `y^(${derivative})` : `y${"'".repeat(derivative)}`;
    const index = `n+${shortNames(this.scheme).stage(value)}`.replace("+-", "-").replace(/^n\+0(?=;|$)/, "n");
    return `${["f", "g"][derivative - this.scheme.odeOrder] ?? own}[${index}]`;
  }

  value(value: Value): string {
    return spaced(stepPower(value.derivative), this.symbol(value));
  }

  /** The number, or a name for it if it is long. */
  short(number: Exact, longest = LONGEST_INLINE): string {
    const text = this.show(number);
    if (text.length <= longest || /^-?[\d.]+(?:e[-+]\d+)?$/.test(text)) return text;
    for (const [name, value] of this.scheme.coefficients) {
      if (isReal(value) !== isReal(number)) continue;
      if (equals(value, number)) return name;
      if (equals(value, neg(number))) return `-${name}`;
    }
    const alias = this.aliasOf(text);
    this.named.set(alias, number);
    return alias;
  }

  private aliasOf(text: string): string {
    return cached(this.aliases, text, () => `${freeStem(this.scheme, "w", "k", "z")}${this.aliases.size + 1}`);
  }

  /** The names that `short` has brought in since the last call. */
  definitions(): string[] {
    const fresh = [...this.aliases].slice(this.defined);
    this.defined = this.aliases.size;
    return fresh.map(([text, name]) => `${name} = ${text}`);
  }

  /** Signed terms whose sum is scale · Σ coefficient · factor. */
  combination(summands: readonly Summand[], scale = "", widest = LONGEST_INLINE): string[] {
    const coefficients = summands.map(({ coefficient }) => coefficient);
    const whole =
      summands.length > 1 && !shownDigits(this.presentation) && coefficients.every(isRational)
        ? overCommonDenominator(coefficients)
        : undefined;
    const longest = Math.max(...coefficients.filter(isRational).map(({ d }) => `${d}`.length));
    if (whole && whole.denominator > 1n && `${whole.denominator}`.length <= longest + DENOMINATOR_GROWTH) {
      const inside = sumText(summands.map(({ factor }, k) => times(`${whole.numerators[k]}`, factor)));
      return [`(${scale || 1}/${whole.denominator}) (${inside})`];
    }
    if (summands.length === 1) return [times(this.short(coefficients[0], widest), spaced(scale, summands[0].factor))];
    const terms = summands.map(({ coefficient, factor }) => times(this.short(coefficient, widest), factor));
    return scale === "" ? terms : [`${scale} (${sumText(terms)})`];
  }

  sum(terms: readonly Term[]): string {
    return sumText(
      [...groupBy(terms, (term) => term.value.derivative)].flatMap(([derivative, like]) =>
        this.combination(
          like.map(({ value, coefficient }) => ({ coefficient, factor: this.symbol(value) })),
          stepPower(derivative),
        ),
      ),
    );
  }

  formula({ defines, terms, exponentialIn }: Formula): string {
    if (!exponentialIn) return `${this.value(defines)} = ${this.sum(terms)}`;
    const isBase = (term: Term): boolean => term.value.name === exponentialIn.name;
    const isExponent = (term: Term): boolean => term.value.derivative >= this.scheme.odeOrder;
    const base = this.sum(terms.filter(isBase));
    const others = terms.filter((term) => !isBase(term) && !isExponent(term)).map((term) => this.sum([term]));
    return `${this.value(defines)} = ${sumText([`${base} exp((${this.sum(terms.filter(isExponent))})/(${base}))`, ...others])}`;
  }
}

/** What an author says of a formula or a method, set against what is proved. */
import { equals, type Exact, isReal, sub } from "../algebra/exact.js";
import { toText } from "../algebra/format.js";
import { powerOfTen, Rational } from "../algebra/rational.js";
import { compare } from "../algebra/real.js";
import type { Analysis } from "../analysis/findings.js";
import { badInput } from "../errors.js";
import { readExact } from "../expression/exact-value.js";
import { splitList } from "../expression/parser.js";
import { type Formula, orderAndConstant } from "../scheme/formula.js";
import { mainFormula } from "../scheme/plan.js";
import { isLone, type Scheme } from "../scheme/scheme.js";

export interface Verdict {
  readonly claim: string;
  /** The place of the formula that it is about, from 0. Absent for a claim about the method. */
  readonly formula?: number;
  readonly verdict: "confirmed" | "refuted" | "undecided";
  /** What is proved. */
  readonly actual: string;
}

type Finding = Pick<Verdict, "verdict" | "actual">;

const PROPERTIES = {
  "p-stable": "pStable",
  "a-stable": "aStable",
  "l-stable": "lStable",
  "zero-stable": "zeroStable",
  symmetric: "symmetric",
} as const;

const decided = (holds: boolean, actual: string): Finding => ({ verdict: holds ? "confirmed" : "refuted", actual });
const UNDECIDED: Finding = { verdict: "undecided", actual: "it was not computed" };

/** A decimal is right if the constant lies within half a unit of its last place. */
function agrees(constant: Exact, text: string): boolean {
  const claimed = readExact(text);
  const [decimal, places, exponent = "0"] = /^[-+]?\d*\.(\d+)(?:e([-+]?\d+))?$/i.exec(text.replaceAll("−", "-")) ?? [];
  const gap = sub(constant, claimed);
  if (!decimal || !isReal(gap) || equals(claimed, Rational.ZERO)) return equals(constant, claimed);
  const half = powerOfTen(Number(exponent) - places.length).div(Rational.of(2));
  return compare(gap, half) <= 0 && compare(gap, half.neg()) >= 0;
}

function judge(claim: string, scheme: Scheme, analysis: Analysis, subject?: Formula): Finding & { about?: Formula } {
  const [, isOfMethod, order] = /^(method\s+)?order\s*=?\s*(\d+)$/i.exec(claim) ?? [];
  const [, constant] = /^(?:error[\s-]+)?constant\s*=?\s*(.+)$/i.exec(claim) ?? [];
  const [, not, property = ""] = /^(not\s+)?(.+)$/i.exec(claim) ?? [];
  if (order && (isOfMethod || (!subject && !isLone(scheme))))
    return analysis.order === undefined
      ? UNDECIDED
      : decided(analysis.order === Number(order), `order ${analysis.order}`);
  if (order) {
    const orderOf = (formula: Formula): number | undefined => orderAndConstant(formula, scheme.odeOrder).order;
    const about =
      subject ?? scheme.formulas.find((formula) => orderOf(formula) !== Number(order)) ?? scheme.formulas[0];
    return { ...decided(orderOf(about) === Number(order), `order ${orderOf(about) ?? "unbounded"}`), about };
  }
  if (constant) {
    const about = subject ?? mainFormula(scheme);
    const actual = orderAndConstant(about, scheme.odeOrder).constant;
    return {
      ...decided(!!actual && agrees(actual, constant), actual ? `constant ${toText(actual)}` : "no constant"),
      about,
    };
  }
  const [, field] = Object.entries(PROPERTIES).find(([name]) => name === property.toLowerCase()) ?? [];
  if (!field)
    throw badInput(
      `cannot read the claim "${claim}"; write "order 4", "method order 6", "constant -1/240", or one of ${Object.keys(PROPERTIES).join(", ")}`,
    );
  const holds = analysis[field];
  return holds === undefined ? UNDECIDED : decided(holds === !not, `${holds ? "" : "not "}${property}`);
}

/** `text` lists claims between commas. `subject` is the formula that it follows in a file. */
export function judgeClaims(text: string, scheme: Scheme, analysis: Analysis, subject?: Formula): Verdict[] {
  return splitList(text).map((claim) => {
    const { about, ...finding } = judge(claim, scheme, analysis, subject);
    return { claim, formula: about && scheme.formulas.indexOf(about), ...finding };
  });
}

import { PART_SHARE, withShare } from "../algebra/budget.js";
import type { Exact } from "../algebra/exact.js";
import { rootText, toText } from "../algebra/format.js";
import { rootValues } from "../algebra/number-field.js";
import { degree } from "../algebra/polynomial.js";
import type { IsolatedRoot } from "../algebra/real-roots.js";
import { Enclosed, toNumber } from "../algebra/real.js";
import { StepsmithError } from "../errors.js";
import type { Analysis, IntervalKind, Intervals } from "./findings.js";
import type { Interval } from "./root-regions.js";

/** Factoring a polynomial of higher degree would cost more than the analysis, and shorten nothing that is read. */
const LARGEST_FACTORED_DEGREE = 24;

export const endNumber = (root: IsolatedRoot): number => toNumber(new Enclosed((balls) => root.enclose(balls)));

const endText = (root: IsolatedRoot): string =>
  degree(root.polynomial) > LARGEST_FACTORED_DEGREE ? rootText(root) : toText(rootValues([root])[0]);

/** A short fraction as it is, anything else to ten digits. */
export const readable = (exactText: string, value: number): string =>
  /^[\d/]{1,12}$/.test(exactText) ? exactText : `${Number(value.toPrecision(10))}`;

export const readableEnd = (root: IsolatedRoot): string => readable(endText(root), endNumber(root));

/** Gathers results. A part that cannot be computed is explained, and the others go on. */
export class Ledger {
  private found: Partial<Analysis> = {};
  readonly warnings: string[] = [];
  readonly limits: string[] = [];

  constructor(readonly show: (value: Exact) => string) {}

  attempt<T>(what: string, compute: () => T): T | undefined {
    try {
      return withShare(PART_SHARE, compute);
    } catch (error) {
      if (!(error instanceof StepsmithError)) throw error;
      this.limits.push(`Not computed: ${what}, because ${error.message}.`);
      return undefined;
    }
  }

  record(results: Partial<Analysis>): void {
    this.found = { ...this.found, ...results };
  }

  /** `isExact` is false where the coefficients were rounded, so that the ends have no exact form. */
  recordIntervals(kind: IntervalKind, intervals: readonly Interval[], isExact = true): void {
    const ends = <End>(zero: End, write: (root: IsolatedRoot) => End): Intervals<End> =>
      intervals.map(({ from, to }) => [from ? write(from) : zero, to ? write(to) : null]);
    this.record({ [kind]: ends(0, endNumber) });
    if (isExact) this.record({ exactIntervals: { ...this.found.exactIntervals, [kind]: ends("0", endText) } });
  }

  get analysis(): Analysis {
    const { exactIntervals, ...rest } = this.found;
    return JSON.parse(JSON.stringify({ ...rest, exactIntervals, warnings: this.warnings, limits: this.limits }));
  }
}

/** A tableau as papers print it. */
import { type Exact, isReal, isZero } from "../algebra/exact.js";
import { withoutTrailingZeros } from "../algebra/format.js";
import { toDigits } from "../algebra/real.js";
import { range } from "../collections.js";
import { primed } from "../expression/ode.js";
import type { Butcher, Row } from "../scheme/tableau.js";
import type { FormulaWriter } from "./formula-text.js";
import { type Block, heading, paragraph } from "./page.js";

/** If a number is longer, the long ones are all rounded. */
const LONGEST_ENTRY = 24;
const ROUNDED_DIGITS = 10;
/** In characters. A wider array goes on below, with its next columns. */
const WIDEST = 108;

const isLong = (writer: FormulaWriter, value: Exact): boolean =>
  isReal(value) && writer.show(value).length > LONGEST_ENTRY;

const hasLongEntries = (
  { c, A, Ap = [], b, bp = [], bhat = [], bphat = [] }: Butcher,
  writer: FormulaWriter,
): boolean => [c, ...A, ...Ap, b, bp, bhat, bphat].flat().some((value) => isLong(writer, value));

/** The columns that fit, from the first on. */
function fitting(rows: readonly (readonly string[])[], from: number): number {
  const widthOf = (j: number): number => Math.max(...rows.map((row) => row[j].length)) + 2;
  let [to, used] = [from + 1, widthOf(0) + widthOf(from)];
  while (to < rows[0].length && (used += widthOf(to)) <= WIDEST) to++;
  return to;
}

function arrays(stages: readonly string[][], weights: readonly string[][]): Block[] {
  const blocks: Block[] = [];
  const count = stages[0].length;
  for (let from = 1, to = 1; from < count; from = to) {
    to = fitting([...stages, ...weights], from);
    // A last column does not stand alone.
    if (to === count - 1 && to - from > 2) to--;
    const cut = (rows: readonly string[][]): string[][] => rows.map((row) => [row[0], ...row.slice(from, to)]);
    const first = stages.findIndex((row) => row.slice(from, to).some((entry) => entry !== ""));
    const skipped = from === 1 ? 0 : first < 0 ? stages.length - 1 : first;
    if (to - from < count - 1)
      blocks.push(
        paragraph(`${to - from > 1 ? `Columns ${from} to ${to - 1}` : `Column ${from}`}, from row ${skipped + 1}:`),
      );
    blocks.push({ kind: "array", stages: cut(stages.slice(skipped)), weights: cut(weights) });
  }
  return blocks;
}

export function butcherBlocks(tableau: Butcher, writer: FormulaWriter): Block[] {
  const { c, A, Ap, b, bp, bhat, bphat, back } = tableau;
  const isRounded = hasLongEntries(tableau, writer);
  const text = (value: Exact): string => {
    if (!isReal(value) || !isRounded) return writer.short(value, LONGEST_ENTRY);
    const decimal = withoutTrailingZeros(toDigits(value, ROUNDED_DIGITS));
    return isLong(writer, value) || /\/10+$/.test(writer.show(value)) ? decimal : writer.show(value);
  };
  // Zeros on and above the diagonal stay blank, unless an entry follows.
  const stageRows = (matrix: readonly Row[]): string[][] =>
    matrix.map((row, i) => {
      const length = Math.max(i, row.findLastIndex((entry) => !isZero(entry)) + 1);
      return [text(c[i]), ...range(row.length).map((j) => (j < length ? text(row[j]) : ""))];
    });
  const present = (...rows: readonly (readonly [string, Row | undefined])[]): { name: string; cells: string[] }[] =>
    rows.flatMap(([name, row]) => (row ? [{ name, cells: ["", ...row.map(text)] }] : []));
  const part = (title: string, matrix: readonly Row[], rows: ReturnType<typeof present>): Block[] => [
    heading(title),
    ...(rows.length > 1 ? [paragraph(`Below the rule: ${rows.map((row) => row.name).join(", then ")}.`)] : []),
    ...arrays(
      stageRows(matrix),
      rows.map((row) => row.cells),
    ),
  ];
  const [ofY, ofSlope] = [0, 1].map((derivative) => `the weights of ${primed("y", derivative)}`);
  const [main, second] = [
    present([ofY, b], [ofSlope, bp]),
    present([`${ofY} embedded`, bhat], [`${ofSlope} embedded`, bphat]),
  ];
  const isOfY = ({ name }: { name: string }): boolean => !name.includes("'");
  const all = [...main, ...second];
  return [
    ...(Ap
      ? [
          ...part("Tableau for y", A, all.filter(isOfY)),
          ...part(
            "Tableau for y'",
            Ap,
            all.filter((row) => !isOfY(row)),
          ),
        ]
      : part(back ? `Tableau, from y[n] and y[n-${back}]` : "Tableau", A, all)),
    ...(isRounded
      ? [paragraph(`Long entries are rounded to ${ROUNDED_DIGITS} digits here. The JSON has them exactly.`)]
      : []),
  ];
}

/** Marks the array for `check`, if it holds the whole method exactly: in one piece, and for y' = f. */
export function asMethod(tableau: Butcher, blocks: readonly Block[], writer: FormulaWriter): Block[] {
  const isWhole = blocks.filter(({ kind }) => kind === "array" || kind === "equations").length === 1;
  const isMethod = isWhole && !tableau.bp && !tableau.back && !hasLongEntries(tableau, writer);
  return blocks.map((block) => (block.kind === "array" ? { ...block, isMethod } : block));
}

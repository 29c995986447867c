/** Tables of runs. */
import { groupBy } from "../collections.js";
import type { Comparison, Trial } from "../problems/compare.js";
import type { Reading, Solved } from "../problems/solve.js";
import { type Block, paragraph, type Table } from "./page.js";

const errorText = (error: Reading): string =>
  Number(error) === 0 && typeof error === "string" ? error : Number(error).toExponential(3);

/** Errors are rounded for the eye, unless the table is for a program. */
export function solutionTable({ names, independent, rows, maxError }: Solved, isForProgram = false): Table {
  const shown = (error?: Reading): string[] =>
    error === undefined ? [] : [isForProgram ? `${error}` : errorText(error)];
  return {
    kind: "table",
    header: [independent, ...names, ...(maxError === undefined ? [] : ["error"])],
    rows: rows.map(({ x, y, error }) => [`${x}`, ...y.map(String), ...shown(error)]),
  };
}

export function solutionBlocks(solved: Solved): Block[] {
  const { maxError, evaluations, rejections } = solved;
  const summary = [
    ...(maxError === undefined ? [] : [`Largest error ${errorText(maxError)}.`]),
    `${evaluations} evaluations${rejections ? `, ${rejections} rejected steps` : ""}.`,
  ];
  return [solutionTable(solved), paragraph(summary.join(" "))];
}

const settingName = ({ varied }: Comparison): string => (varied === "step" ? "h" : "tolerance");

export function comparisonTable(comparison: Comparison, isForProgram = false): Table {
  const hasOrder = comparison.varied === "step";
  const error = ({ error }: Trial): Table["header"][number] =>
    error === undefined ? "failed" : isForProgram ? `${error}` : { maths: error.toExponential(3) };
  return {
    kind: "table",
    header: [
      "method",
      settingName(comparison),
      `${comparison.error} error`,
      "evaluations",
      ...(hasOrder ? ["observed order"] : []),
    ],
    rows: [...groupBy(comparison.trials, (trial) => trial.method).values()].flatMap((trials) =>
      trials.map((trial, k) => [
        k === 0 || isForProgram ? trial.method : "",
        { maths: trial.setting },
        error(trial),
        `${trial.evaluations ?? ""}`,
        ...(hasOrder ? [trial.order?.toFixed(2) ?? ""] : []),
      ]),
    ),
  };
}

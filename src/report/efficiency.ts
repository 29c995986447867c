import { groupBy } from "../collections.js";
import type { Comparison } from "../problems/compare.js";
import { plot } from "./plot.js";

/** Error against work, one curve for each method. */
export const efficiencyPlot = ({ trials, error }: Comparison): string =>
  plot({
    title: "Efficiency",
    x: { label: "evaluations of f", isLog: true },
    y: { label: error === "max" ? "largest error" : "error at the end", isLog: true },
    curves: [...groupBy(trials, (trial) => trial.method)].map(([label, own]) => ({
      label,
      points: own.map((trial) => [trial.evaluations ?? NaN, trial.error ?? NaN]),
      hasMarks: true,
    })),
  });

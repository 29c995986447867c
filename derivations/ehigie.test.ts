// Ehigie, Okunuga and Sofoluwe (2011): weights as printed; implicit constants, stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectDigits,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectRows,
  expectThreeDigits,
  phase,
  run,
} from "./fixtures/expectations.js";
import methods from "./ehigie.js";

const [explicit, implicit, pair] = methods;

test("weights and error constants", () => {
  expectRows(
    (value) => explicit.formula(value),
    [
      ["y(1)", "1/12, -1/6, 13/12", "1/12"],
      ["y(2)", "5/4, -7/2, 21/4", "4/3"],
      ["y(3)", "11/2, -15, 31/2", "41/6"],
      ["y'(1)", "3/8, -13/12, 53/24", "127/360"],
      ["y'(2)", "55/24, -77/12, 53/8", "119/45"],
      ["y'(3)", "161/24, -71/4, 349/24", "3367/360"],
    ],
  );
  expectRows(
    (value) => implicit.formula(value),
    [
      ["y(1)", "-1/240, 1/10, 97/120, 1/10, -1/240", "31/60480"],
      ["y(2)", "-1/120, 47/240, 103/60, 121/120, 11/120, -1/240", "31/20160"],
      ["y(3)", "-1/120, 4/15, 161/60, 29/15, 127/120, 1/15", "-11/10080"],
      ["y'(3)", "107/10080, 1/315, 5813/5040, 157/252, 14059/10080, 397/1260", "-1313/120960"],
    ],
  );
});

test("order, stability and phase", () => {
  expect(explicit.analysis).toMatchObject({
    order: 3,
    explicit: true,
    phaseLag: phase(4, "-2663/480"),
    dissipation: phase(3, "11/4"),
  });
  expect(implicit.analysis).toMatchObject({ order: 6, phaseLag: phase(6, "53/40320"), dissipation: phase(7, "1/480") });
  expect(pair.analysis).toMatchObject({ order: 6, explicit: true });
  expectIntervals(explicit.analysis.stability, "0 .. 0.2346371164");
  expectIntervals(implicit.analysis.stability, "0 .. 80/73; 1.097611300 .. 4; 80/19 .. 5.805043567");
  expectDigits(implicit.analysis.atInfinity.spectralRadius, "405.36");
});

test("runs", () => {
  // The recomputed runs take whole blocks, and the largest error over the points up to 1.
  const largest = (method, problem, step) =>
    Math.max(
      ...run(method, [problem, { to: "1.5" }], step)
        .rows.filter(({ x }) => x < 1 + 1e-9)
        .map(({ error }) => error),
    );
  expectThreeDigits(largest(explicit, "harmonic", 0.01), 4.812e-7);
  expectThreeDigits(largest(implicit, "harmonic", 0.1), 2.382e-10);
  expectThreeDigits(largest(explicit, "stiff-100", 0.001), 7.034e-6);
  expectThreeDigits(largest(implicit, "stiff-100", 0.01), 5.072e-6);
  expectThreeDigits(largest(implicit, "stiff-100", 0.0025), 4.766e-10);
  expectThreeDigits(largest(pair, "stiff-100", 0.01), 8.918e-6);
  expect(largest(explicit, "stiff-100", 0.0025)).toBeGreaterThan(1);
  expectErrors(run(explicit, "logarithm", "1/161"), { 1: 4.015e-7 });
  expectKepler(implicit, 2, { "2/161": 2.35e-11 });
});

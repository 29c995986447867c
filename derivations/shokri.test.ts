// Shokri (2012): Li and Wu's errors as printed; the rest recomputed.
import { expect, test } from "vitest";
import { expectErrors, expectExact, expectIntervals, expectKepler, phase, run } from "./fixtures/expectations.js";
import methods from "./shokri.js";

const [half, linearHalf, root, linearRoot, liWu] = methods;

test("the exponential methods are P-stable, of order 2", () => {
  for (const { analysis } of [half, root, liWu])
    expect(analysis).toMatchObject({ order: 2, pStable: true, dissipation: null });
  expect(half.analysis.phaseLag.series).toMatchObject({ 3: "1/8", 5: "-97/5760" });
  expect(liWu.analysis.phaseLag).toEqual(phase(2, "1/12"));
  expect(half.formula().errorConstant).toBeUndefined();
});

test("the paper's constants belong to the linearised formulas", () => {
  expectExact(linearHalf.errorConstant(), "-11/1440");
  expectExact(linearRoot.errorConstant(), "31/907200");
  expect(linearHalf.analysis).toMatchObject({ order: 4, phaseLag: phase(4, "-11/2880") });
  expect(linearRoot.analysis).toMatchObject({ order: 4, linearOrder: 6, phaseLag: phase(6, "-1/40320") });
  expectIntervals(
    [linearHalf, linearRoot].map(({ analysis }) => analysis.periodicity[0]),
    "0 .. 4.765130; 0 .. 7.571916",
  );
});

test("runs", () => {
  expectErrors(run(half, "cosine-10", "pi/200"), { end: 4.308e-1 });
  expectErrors(run(root, "cosine-10", "pi/200"), { end: 4.314e-1 });
  expectErrors(run(liWu, "cosine-10", "pi/200"), { end: 2.0104e-1 });
  expectErrors(run(half, "cubic", 0.1), { 5: 2.51e-3 });
  expectErrors(run(liWu, "cubic", 0.1), { 5: 2.4119e-3 });
  expectErrors(run(linearHalf, "cubic", 0.1), { 5: 4.407e-5 });
  expectKepler(half, 5, { "1/20": 1.67e-2 });
  expectKepler(linearHalf, 5, { "1/40": 3.588e-6 });
});

test("a component that is zero takes the linearised step", () => {
  const line = { ode: ["y'' = 1"], initial: "y = 0, y' = -1/4", exact: ["x (x - 1/2)/2"], to: "1" };
  expect(run(liWu, ["sine", line], 0.5).rows.map(({ y }) => y[0])).toEqual([0, 0.25]);
});

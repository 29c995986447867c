// Hussaini and Muhammad: formulas, constants and error tables as printed; stability recomputed.
import { collocation } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectErrors,
  expectKepler,
  expectRows,
  expectSameBlock,
  expectWeights,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic } from "./fixtures/polynomials.js";
import method from "./hussaini.js";

test("weights and error constants", () => {
  expectWeights(method.formula(), "y", "(-11, 56, -114, 104)/35");
  expectWeights(method.formula("y'(0)"), "y", "(-842, 1512, -918, 248)/210");
  expect(
    ["y(2)", "y'(0)", "y'(1/2)", "y'(1)", "y'(3/2)", "y'(2)"].map((value) => method.errorConstant(value).text),
  ).toEqual(["-1/112", "19/1120", "-31/6720", "1/280", "-17/2240", "-83/3360"]);
  expectRows(
    (c) => method.formula(`y''(${c})`).solvedFor(`y(${c})`),
    [
      ["1/2", "(-35, -1)/252", "5/2688"],
      ["3/2", "(35, -11)/148", "145/14208"],
    ],
  );
  expectRows(
    (value) => method.blockFormula(value),
    [
      ["y(2)", "(16, 0, 2)/9", "-1/15"],
      ["y'(2)", "(10, 6, 2)/9", "-1/36"],
    ],
  );
  expectSameBlock(
    method,
    collocation({ name: "anchored", odeOrder: 2, interpolate: "y(0), y'(0)", collocate: "1/2, 3/2, 2" }),
  );
});

test("oscillations grow at small steps", () => {
  expect(method.analysis).toMatchObject({
    order: 3,
    zeroStable: true,
    phaseLag: phase(4, "-13/720"),
    warnings: ["Oscillations grow for every H² below 16/9."],
  });
  expect(method.analysis.exactIntervals.stability).toEqual([
    ["16/9", "24/11"],
    ["48/19", "8"],
    ["16", null],
  ]);
});

test("runs", () => {
  expectErrors(run(method, "euler-cauchy-root", 0.01), { 1.1: 2.291e-8, 1.5: 2.321e-7, 2: 4.902e-7 });
  expectErrors(run(method, "logarithm", 0.01), { 0.1: 6.729e-11, 0.5: 1.702e-9, 1: 1.364e-8 });
  expectKepler(method, 2, { "1/20": 2.115e-5, "1/160": 4.328e-8 });
});

test("the other weights", () => {
  for (const [value, onY, onF] of [
    ["y'(1/2)", "(-116, -294, 516, -106)/210", "3/210"],
    ["y'(1)", "(46, -336, 114, 176)/210", "-3/210"],
    ["y'(3/2)", "(-68, 378, -972, 662)/210", "9/210"],
    ["y'(2)", "(-34, 168, -318, 184)/42", "15/42"],
  ]) {
    expectWeights(method.formula(value), "y", onY);
    expectWeights(method.formula(value), "y''", onF);
  }
  expectWeights(method.formula("y''(1/2)").solvedFor("y(1/2)"), "y", "(132, 108, 12)/252");
  expectWeights(method.formula("y''(3/2)").solvedFor("y(3/2)"), "y", "(52, -252, 348)/148");
});

test("the characteristic polynomial, and the order in a run", () => {
  expectCharacteristic(method, [
    "3 (3z^2 + 56z + 384)",
    "2 (9z^3 - 425z^2 + 2136z - 1152)",
    "18z^3 - 23z^2 + 168z + 1152",
  ]);
  expect(method.analysis).toMatchObject({ periodicity: [], atInfinity: { spectralRadius: 1 } });
  expectErrors(run(method, "logarithm", "1/40"), { 1: 2.295e-7 });
  expectErrors(run(method, "logarithm", "1/320"), { 1: 4.019e-10 });
});

// Ajileye, Okedayo and Aboiyar (2017): weights as printed; constants, stability and runs recomputed.
import { collocation, stability } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectDigits,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectRows,
  expectSameBlock,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic } from "./fixtures/polynomials.js";
import method from "./ajileye.js";

test("weights and error constants", () => {
  expectRows((value) => method.formula(value), [["y(1)", "(1, 16, 26, 16, 1)/240", "-1/30965760"]]);
  expect(["0", "1/4", "1/2", "3/4", "1"].map((c) => method.errorConstant(`y'(${c})`).text)).toEqual([
    "-1/322560",
    "61/41287680",
    "-1/2580480",
    "61/41287680",
    "-1/322560",
  ]);
  expectRows(
    (value) => method.blockFormula(value),
    [
      ["y(1/4)", "(367, 540, -282, 116, -21)/23040", "107/165150720"],
      ["y(1/2)", "(53, 144, -30, 16, -3)/1440", "1/645120"],
      ["y(3/4)", "(147, 468, 54, 60, -9)/2560", "9/3670016"],
      ["y(1)", "(7, 24, 6, 8, 0)/90", "1/322560"],
      ["y'(1/4)", "(251, 646, -264, 106, -19)/2880", "3/655360"],
      ["y'(1/2)", "(29, 124, 24, 4, -1)/360", "1/368640"],
      ["y'(3/4)", "(27, 102, 72, 42, -3)/320", "3/655360"],
      ["y'(1)", "(7, 32, 12, 32, 7)/90", "-1/1935360"],
    ],
  );
  expectSameBlock(
    method,
    collocation({ name: "anchored", odeOrder: 2, interpolate: "y(0), y'(0)", collocate: "0(1/4)1" }),
  );
});

test("formulas of order 5 give order 6, on four intervals of periodicity", () => {
  expect(method.blockFormula("y(1)").order).toBe(5);
  expect(method.analysis).toMatchObject({
    order: 6,
    pStable: false,
    symmetric: true,
    dissipation: null,
    phaseLag: phase(6, "-1/774144"),
  });
  expectIntervals(
    method.analysis.periodicity,
    "0 .. 70 - 2 sqrt(905); (1320 - 24 sqrt(1785))/31 .. 120 - 8 sqrt(105); 192/5 .. (1320 + 24 sqrt(1785))/31; 70 + 2 sqrt(905) .. 120 + 8 sqrt(105)",
  );
  expect(method.analysis.exactIntervals.periodicity[0]).toEqual(["0", "70 - 2*sqrt(905)"]);
});

test("runs", () => {
  expectErrors(run(method, "growth", 0.1, { digits: 25 }), { 0.1: 3.428e-13, 0.5: 2.557e-12, 1: 8.431e-12 });
  expectErrors(run(method, "stiff-1000", 0.1, { digits: 25 }), { 0.1: 4.861e-14, 0.5: 1.884e-13, 1: 2.503e-13 });
  expectErrors(run(method, "stiff-1000", 0.1), { 1: 2.503e-13 });
  expectErrors(run(method, "logarithm", 0.1), { 1: 1.84e-10 });
  expectKepler(method, 2, { "1/5": 7.663e-8, "1/20": 1.828e-11 });
});

test("the basis, and the characteristic polynomial", () => {
  const { basis } = method.system();
  const monic = (k) =>
    basis[k].slice(0, k + 1).map((value) => value.toFraction().div(basis[k][k].toFraction()).valueOf());
  expect([3, 4, 5].map(monic)).toEqual([
    [-6, 18, -9, 1],
    [24, -96, 72, -16, 1],
    [-120, 600, -600, 200, -25, 1],
  ]);
  const determinant = "3z^4 - 10z^3 + 4960z^2 + 384000z + 14745600";
  expectCharacteristic(method, [determinant, "-4 (14z^4 - 3485z^3 + 213680z^2 - 3494400z + 7372800)", determinant]);
});

test("the constants of Table 1", () => {
  const constant = (value) => method.blockFormula(value).errorConstant.toNumber();
  expectDigits(constant("y(1/2)"), "1.55009921e-6");
  expectDigits(constant("y'(1)"), "-5.16699735e-7");
  expectDigits(constant("y'(1/2)"), "2.71267361e-6");
  expectDigits(constant("y'(1/4)"), "4.57763672e-6");
});

test("the roots on y'' = -1001y' - 1000y at h = 1/10", () => {
  const { steps } = stability(method, { equation: "y'' = -1001 y' - 1000 y", step: "1/10" });
  expect(steps[0].roots.map(({ modulus }) => Number(modulus))).toEqual(
    [0.904837418, 0.728836077].map((modulus) => expect.closeTo(modulus, 8)),
  );
});

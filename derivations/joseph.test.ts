// Joseph (2022): the formulas and the error table as printed; stability recomputed.
import { collocation, jacobi } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectErrors,
  expectExact,
  expectIntervals,
  expectKepler,
  expectRows,
  expectSameBlock,
  expectWeights,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic } from "./fixtures/polynomials.js";
import method from "./joseph.js";

test("weights and error constants", () => {
  expectWeights(method.formula(), "y", "-4, 5");
  expectRows((value) => method.formula(value), [["y(2)", "(-490, 2388, -2715, 4220, 197)/3240", "-73/87480"]]);
  expectRows(
    (value) => method.blockFormula(value),
    [
      ["y(1/3)", "(1870, 2532, -1095, 300, -7)/64800", "829/110224800"],
      ["y(2/3)", "(270, 696, -105, 40, -1)/4050", "61/3444525"],
      ["y(1)", "(250, 756, 135, 60, -1)/2400", "13/453600"],
      ["y(2)", "(10, 216, -135, 200, 9)/150", "-11/14175"],
      ["y'(1/3)", "(3860, 9234, -3105, 830, -19)/32400", "211/5248800"],
      ["y'(2/3)", "(440, 1836, 405, 20, -1)/4050", "7/328050"],
      ["y'(1)", "(140, 486, 405, 170, -1)/1200", "1/21600"],
      ["y'(2)", "(-40, 324, -405, 380, 41)/150", "-1/450"],
    ],
  );
  expectSameBlock(
    method,
    collocation({ name: "anchored", odeOrder: 2, interpolate: "y(0), y'(0)", collocate: "0(1/3)1, 2" }),
  );
});

test("the eleven polynomials for the weight x + 1 are Jacobi's", () => {
  const members = (basis) =>
    collocation({ name: "b", odeOrder: 1, basis, interpolate: [0], collocate: "0(1)9" })
      .system()
      .basis.map(String);
  expect(members("orthogonal(x + 1, -1, 1, 1)")).toEqual(members(jacobi(0, 1)));
  expect(method.system().basis[2].slice(0, 3).map(String)).toEqual(["-1/2", "-1", "5/2"]);
});

test("order, stability and phase", () => {
  expect(method.analysis).toMatchObject({
    order: 5,
    zeroStable: true,
    periodicity: [],
    phaseLag: phase(6, "-67/85050"),
    dissipation: phase(5, "1/900"),
  });
  expectIntervals(method.analysis.stability, "0 .. 2.428394160; 2.466797962 .. 54/11");
});

test("runs", () => {
  expectErrors(run(method, "growth", 0.1), { 0.1: 3.248e-12, 0.2: 8.564e-11, 0.5: 1.379e-9, 1: 9.063e-9 });
  expect(run(method, "growth", 0.1, { digits: 20 }).rows.at(-1).y).toEqual(["-1.7182818375218325955"]);
  expectErrors(run(method, "logarithm", "1/20"), { 1: 3.79e-9 });
  expectKepler(method, 2, { "1/10": 2.459e-6, "1/40": 2.089e-9 });
});

test("the side example, and the characteristic polynomial", () => {
  const adams = collocation({
    name: "adams",
    odeOrder: 1,
    basis: "orthogonal(x + 1, -1, 1, 1)",
    interpolate: [2],
    collocate: "0(1)3",
    evaluate: ["y(3)"],
  });
  expectWeights(adams.formula("y(3)"), "y'", "(1, -5, 19, 9)/24");
  expectExact(adams.errorConstant("y(3)"), "-19/720");
  expectCharacteristic(method, [
    "200z^4 - 963z^3 + 1305z^2 + 42930z + 437400",
    "-2 (197z^4 - 13347z^3 + 207045z^2 - 831870z + 437400)",
    "2z^4 + 9z^3 + 1305z^2 + 42930z + 437400",
  ]);
  expect(method.analysis.exactIntervals.stability[0][1]).toContain(
    "149*x^4 - 6912*x^3 + 104175*x^2 - 394470*x + 437400",
  );
});

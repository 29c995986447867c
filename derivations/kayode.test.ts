// Kayode, Obarhua and Osuntope (2023): weights with the misprints mended; the rest recomputed.
import { ansatz } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectDigits,
  expectErrors,
  expectExact,
  expectIntervals,
  expectRows,
  expectSameBlock,
  expectSeries,
  expectWeights,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic, expectCrossings } from "./fixtures/polynomials.js";
import methods from "./kayode.js";

const [corrector, block, exponential, predictor, pair, cubicPair] = methods;

test("weights and error constants", () => {
  expectRows(
    (value) => corrector.formula(value),
    [
      ["y(2)", "(1, 16, 26, 16, 1)/60", "-1/120960"],
      ["y'(2)", "(3, 112, 126, 240, 59)/360", "-1/5040"],
    ],
  );
  expectRows(
    (value) => predictor.formula(value),
    [
      ["y(2)", "(0, 2, 11, 2)/3", "23/967680"],
      ["y'(2)", "(-18, 3394, 19531, 2818)/630", "265/1161216"],
    ],
  );
  expectWeights(predictor.formula("y'(2)"), "y", "(-149, -2920, 6245, -3176)/21");
  expectRows(
    (value) => block.blockFormula(value),
    [
      ["y(2)", "(14, 48, 12, 16, 0)/45", "1/2520"],
      ["y'(2)", "(7, 32, 12, 32, 7)/45", "-1/15120"],
    ],
  );
  expectSameBlock(corrector, block);
});

test("a true exponential in the basis", () => {
  expectSeries(exponential.formula("y(2)").terms["y''(0)"], { 0: "1/60", 1: 0, 2: "-1/7560", 4: "1/3628800" });
  expectSeries(exponential.formula("y'(2)").terms["y''(0)"], {
    0: "1/120",
    1: "-1/315",
    2: "-1/1680",
    3: "-1/56700",
    4: "1/290304",
  });
  expectDigits(exponential.with({ v: 1 }).formula("y(2)").terms["y''(0)"].toNumber() - 1 / 60, "-1.319903575e-4");
  expect(run(exponential, "growth", 0.25, { frequency: "1" }).maxError).toBeLessThan(1e-15);
});

test("order, stability and phase", () => {
  expect(block.analysis).toMatchObject({ order: 6, phaseLag: phase(6, "-1/6048") });
  expectIntervals(
    block.analysis.periodicity,
    "0 .. (35 - sqrt(905))/2; 2.467885094 .. 9.506098468; 48/5 .. 18.82243749; 32.54160896 .. 50.49390153",
  );
  expect([pair.analysis.order, cubicPair.analysis.order]).toEqual([6, 3]);
  expectIntervals(pair.analysis.stability.slice(0, 1), "0 .. 0.340171333");
  expect(cubicPair.analysis.stability.filter(([from]) => from < 60)).toEqual([]);
});

test("runs of the block", () => {
  expectErrors(run(block, "logarithm", 0.01, { digits: 22 }), { 0.5: 9.682e-16, 1: 1.192e-14 });
  expectErrors(run(block, "circuit", 0.01), { 0.1: 3.548e-5, 0.2: 3.932e-7, 0.3: 3.078e-9 });
});

test("runs of the pairs, started as in the paper by their own Taylor polynomials", () => {
  const taylor = { start: "taylor" };
  expectErrors(run(pair, "logarithm", 0.01, { ...taylor, digits: 22 }), { 0.5: 6.206e-16, 1: 3.009e-15 });
  expectErrors(run(pair, "sine-squared", "1/320", { ...taylor, digits: 22 }), { end: 3.358e-17 });
  for (const digits of [undefined, 18])
    expectErrors(run(cubicPair, "logarithm", 0.01, { ...taylor, digits }), { 0.5: 2.538e-11, 1: 3.818e-11 });
  expectErrors(run(cubicPair, "sine-squared", "1/320", { ...taylor, startDegree: 3 }), { end: 8.249e-9 });
  expectDigits(run(pair, ["circuit", { to: "0.1" }], 0.01, taylor).rows.at(-1).error / 1e8, "5.8");
});

test("the predictor's weights on y, and the block's polynomial", () => {
  expectWeights(predictor.formula("y(2)"), "y", "-1, -16, 34, -16");
  const determinant = "6z^4 - 5z^3 + 620z^2 + 12000z + 115200";
  expectCharacteristic(block, [determinant, "-2 (56z^4 - 3485z^3 + 53420z^2 - 218400z + 115200)", determinant]);
  expectCrossings(pair, ["0.468415406"]);
  expectCrossings(cubicPair, ["0.468472867"]);
});

test("the exponential weights in closed form", () => {
  const cosh = (u) => `(exp(${u}) + exp(-${u}))/2`;
  const lambda = `(2 ${cosh("v")} - 2 - v^2 (13 + 16 ${cosh("v/2")} + ${cosh("v")})/30)/(4 v^2 (${cosh("v/2")} - 1)^2)`;
  const { terms } = exponential.formula("y(2)");
  expectExact(terms["y''(1/2)"], `4/15 - 4 ${lambda}`);
  expectExact(terms["y''(1)"], `13/30 + 6 ${lambda}`);
  expectDigits(exponential.with({ v: 1 }).formula("y'(2)").terms["y''(0)"].toNumber() - 1 / 120, "-3.783711036e-3");
});

test("the corrector alone, as a four-step recurrence, is stable at no step", () => {
  const { analysis } = ansatz({
    name: "recurrence",
    formulas: ["y[n+4] = 2 y[n+2] - y[n] + h^2 (f[n] + 16 f[n+1] + 26 f[n+2] + 16 f[n+3] + f[n+4])/15"],
  });
  expect(analysis).toMatchObject({ periodicity: [], stability: [] });
});

test("nonlinear problems for the block", () => {
  expectErrors(run(block, "sine-squared", "1/320", { digits: 22 }), { end: 1.887e-17 });
  expectErrors(run(block, "logarithm", "1/40"), { 1: 2.903e-12 });
});

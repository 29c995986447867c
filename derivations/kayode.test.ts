// Kayode, Obarhua and Osuntope (2023): weights with the misprints mended; the rest recomputed.
import { expect, test } from "vitest";
import {
  expectDigits,
  expectErrors,
  expectIntervals,
  expectRows,
  expectSameBlock,
  expectSeries,
  expectThreeDigits,
  expectWeights,
  phase,
  run,
} from "./fixtures/expectations.js";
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
  // y = 1 + x/2 + x^3/24 + x^5/160 + ... The start reads the "exact" solution, and the error is taken apart.
  const errorAtOne = (method, taylor) =>
    run(method, ["logarithm", { exact: [taylor] }], 0.01, { digits: 22 })
      .rows.at(-1)
      .y[0].slice(0, 22);
  const gap = (text) => Number(BigInt(text.replace(".", "").padEnd(21, "0")) - 154930614433405484570n) * 1e-20;
  expectThreeDigits(gap(errorAtOne(pair, "1 + x/2 + x^3/24 + x^5/160")), -3.009e-15);
  expectThreeDigits(gap(errorAtOne(cubicPair, "1 + x/2 + x^3/24")), 3.818e-11);
  expect(run(pair, ["circuit", { to: "0.1" }], 0.01).maxError).toBeGreaterThan(1e3);
});

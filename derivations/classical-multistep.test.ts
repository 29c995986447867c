// Expected values are the standard textbook ones for these families.
import { generate, predictorCorrector } from "stepsmith";
import { expect, test } from "vitest";
import {
  byName,
  expectCoefficients,
  expectDigits,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectRows,
  expectWeights,
  phase,
  run,
} from "./fixtures/expectations.js";
import methods from "./classical-multistep.js";

const named = (name) => byName(methods, name);

test("Adams methods", () => {
  expectWeights(named("adams-bashforth-4").formula(), "y'", "(-9, 37, -59, 55)/24");
  expectWeights(named("adams-moulton-3").formula(), "y'", "(1, -5, 19, 9)/24");
  const constants = (family) => [1, 2, 3, 4, 5].map((k) => named(`${family}-${k}`).errorConstant().text);
  expect(constants("adams-bashforth")).toEqual(["1/2", "5/12", "3/8", "251/720", "95/288"]);
  expect(constants("adams-moulton")).toEqual(["-1/12", "-1/24", "-19/720", "-3/160", "-863/60480"]);
  expect(named("adams-moulton-1").analysis).toMatchObject({ order: 2, aStable: true, lStable: false });
  expect(named("adams-bashforth-3").analysis.exactIntervals.realStability).toEqual([["0", "6/11"]]);
});

test("the sixth-order Adams pair, against recomputed runs", () => {
  const pair = named("adams-pece-5");
  expect(pair.analysis).toMatchObject({ order: 6, explicit: true });
  expectIntervals(pair.analysis.realStability.slice(0, 1), "0 .. 1.03935");
  expectErrors(run(pair, "cosine", "1/40"), { 10: 1.125e-10 });
  expectKepler(pair, 10, { "1/80": 1.641e-9 });
});

test("each correction gains one order, up to the corrector's", () => {
  const pair = { name: "pair", predictor: named("adams-bashforth-1"), corrector: named("adams-moulton-3") };
  expect(
    ["PEC", "PECE", "P(EC)^2E", "P(EC)^3E", "P(EC)^4E"].map(
      (mode) => predictorCorrector({ ...pair, mode }).analysis.order,
    ),
  ).toEqual([2, 2, 3, 4, 4]);
});

test("BDF", () => {
  const analyses = [1, 2, 3, 4, 5, 6].map((k) => named(`bdf-${k}`).analysis);
  expect(analyses.map(({ order, aStable, lStable }) => [order, aStable, lStable])).toEqual(
    [1, 2, 3, 4, 5, 6].map((k) => [k, k < 3, k < 3]),
  );
  ["86.03", "73.35", "51.84", "17.84"].forEach((angle, k) => expectDigits(analyses[k + 2].stabilityAngle, angle));
  expect(named("bdf-7").analysis.zeroStable).toBe(false);
  expect(() => generate(named("bdf-7"))).toThrow("not zero-stable");
});

test("Störmer, Cowell and Numerov", () => {
  expectWeights(named("stormer-4").formula(), "y''", "(-1, 4, -5, 14)/12");
  expectRows((value) => named("numerov").formula(value), [["y(1)", "(1, 10, 1)/12", "-1/240"]]);
  expect(named("numerov").analysis).toMatchObject({
    order: 4,
    periodicity: [[0, 6]],
    stability: [],
    phaseLag: phase(4, "-1/480"),
    dissipation: null,
  });
  expect(named("stormer").analysis).toMatchObject({ order: 2, periodicity: [[0, 4]] });
  expectCoefficients(named("fitted-numerov"), { b1: "1/(4 sin(v/2)^2) - 1/v^2" });
});

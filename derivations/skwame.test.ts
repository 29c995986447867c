// Skwame, Donald, Kyagya and Sabo (2019): weights and two error tables as printed; stability recomputed.
import { expect, test } from "vitest";
import {
  expectDigits,
  expectErrors,
  expectIntervals,
  expectRows,
  expectWeights,
  phase,
  run,
} from "./fixtures/expectations.js";
import method from "./skwame.js";

test("weights and error constants", () => {
  expectRows(
    (value) => method.blockFormula(value),
    [
      ["y(1/3)", "432379/3674160, -331/34020, -192511/3674160", "156713/2999878156800"],
      ["y(1)", "31/24, -1/12, -17/24", "47/65318400"],
      ["y(5/3)", "1883725/734832, 625/6804, -930625/734832", "196625/119995126272"],
      ["y(2)", "307/105, 16/105, -113/105", "17/7144200"],
      ["y'(2)", "97/105, 16/105, 97/105", "17/7144200"],
    ],
  );
  expectWeights(method.blockFormula("y(2)"), "y'''", "146/525, 216/175, 116/105, 108/175, 52/525");
  expectWeights(method.blockFormula("y'(2)"), "y'''", "47/525, 54/175, 0, -54/175, -47/525");
});

test("order, phase, and a gap of 1.3e-5 in its periodicity", () => {
  expect(method.analysis).toMatchObject({
    order: 8,
    dissipation: null,
    pStable: false,
    phaseLag: phase(8, "17/14288400"),
  });
  expectIntervals(
    method.analysis.periodicity,
    "0 .. 2.467513987; 2.467527331 .. 9.821685197; 13.51565083 .. 19.17984561; 20.60773093 .. 29.04623933; 74.57802157 .. 82.15264041",
  );
  expectDigits(method.analysis.singularSteps[0], "13.00370069");
  expectDigits(method.analysis.atInfinity.spectralRadius, "125.19");
});

test("runs", () => {
  expectErrors(run(method, "stiff-1000", 0.1, { digits: 30 }), { 0.2: 3.726e-18, 0.6: 2.089e-17, 1: 3.645e-17 });
  expectErrors(run(method, "growth", 0.1, { digits: 25 }), { 0.3: 6.04e-16, 0.6: 3.067e-15, 1: 1.156e-14 });
  expectErrors(run(method, "decay", 0.01, { digits: 25 }), { 0.02: 2.218e-16, 0.1: 4.791e-15, 0.12: 6.814e-15 });
  expectErrors(run(method, "logarithm", "1/16"), { 1: 7.143e-13 });
  expect(run(method, "stiff-1000", 0.1).maxError).toBeLessThan(1e-12);
});

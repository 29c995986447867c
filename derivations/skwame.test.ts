// Skwame, Donald, Kyagya and Sabo (2019): weights and two error tables as printed; stability recomputed.
import { stability } from "stepsmith";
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
      ["y'(1/3)", "248299/272160, -2362/25515, -397153/816480", "14983/31248730800"],
      ["y'(1)", "6907/3360, 8/105, -3803/3360", "17/14288400"],
      ["y'(5/3)", "230285/163296, 1250/5103, 625/54432", "2375/1249949232"],
      ["y'(2)", "97/105, 16/105, 97/105", "17/7144200"],
    ],
  );
  for (const [value, weights] of [
    ["y(1/3)", "151411/15746400, 14311/388800, 455341/11022480, 76171/2721600, 548119/110224800"],
    ["y(1)", "2039/16800, 6129/11200, 58/105, 4239/11200, 1129/16800"],
    ["y(5/3)", "1072625/4408992, 120125/108864, 2344375/2204496, 10625/15552, 75125/629856"],
    ["y(2)", "146/525, 216/175, 116/105, 108/175, 52/525"],
    ["y'(1/3)", "1018291/12247200, 105187/302400, 26875/69984, 78563/302400, 565459/12247200"],
    ["y'(1)", "3307/16800, 10233/11200, 83/96, 6777/11200, 601/5600"],
    ["y'(5/3)", "66475/489888, 6875/12096, 26875/69984, 475/12096, -3125/489888"],
    ["y'(2)", "47/525, 54/175, 0, -54/175, -47/525"],
  ])
    expectWeights(method.blockFormula(value), "y'''", weights);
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

test("its polynomial on the oscillator, and the growth in that gap", () => {
  const { characteristic, steps } = stability(method, { equation: "y'' = -q y", step: "2.46752066" });
  const a = "25*z^6 + 404*z^5 + 4455*z^4 + 325080*z^3 + 6002640*z^2 - 5443200*z - 2057529600";
  const b = "3130*z^6 - 431596*z^5 + 18447570*z^4 - 335165040*z^3 + 2709594720*z^2 - 8219232000*z + 4115059200";
  expect(characteristic).toEqual([a, b, a]);
  expectDigits(steps[0].roots[0].excess, "4.25e-6");
});

test("on y'' = -κy' it is stable but for a sliver around a singular step", () => {
  const { variables, intervals, steps } = stability(method, { equation: "y'' = -κy'", step: "1e9" });
  expect(variables).toEqual({ z: "κh" });
  expectIntervals(intervals.stable, "0 .. 0.852110740516; 0.852110751767 .. inf");
  expect(intervals.singular).toEqual([expect.closeTo(0.8521107451, 10)]);
  // Constants give the root 1, and the other modulus tends to 1 from below.
  expect(steps[0].roots.map(({ excess }) => Math.sign(excess))).toEqual([0, -1]);
  expect(steps[0].roots[1].modulus).toBeCloseTo(1, 6);
});

test("the stable steps on Problem 4.1", () => {
  const { stable, singular } = stability(method, { equation: "y'' = -1001 y' - 1000 y" }).intervals;
  expectIntervals(stable, "0 .. 8.512378e-4; 8.512378e-4 .. 0.381937056");
  expect(singular.map((step) => stable[0][1] < step && step < stable[1][0])).toEqual([true]);
});

test("runs", () => {
  expectErrors(run(method, "stiff-1000", 0.1, { digits: 30 }), { 0.2: 3.726e-18, 0.6: 2.089e-17, 1: 3.645e-17 });
  expectErrors(run(method, "growth", 0.1, { digits: 25 }), { 0.3: 6.04e-16, 0.6: 3.067e-15, 1: 1.156e-14 });
  expectErrors(run(method, "decay", 0.01, { digits: 25 }), { 0.02: 2.218e-16, 0.1: 4.791e-15, 0.12: 6.814e-15 });
  expectErrors(run(method, "logarithm", "1/16"), { 1: 7.143e-13 });
  expectErrors(run(method, "logarithm", "1/32", { digits: 22 }), { 1: 2.929e-15 });
  expect(run(method, "stiff-1000", 0.1).maxError).toBeLessThan(1e-12);
});

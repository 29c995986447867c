// Ibrahim and Ikhile (2020): the paper's weights as printed; the other members, stability and runs recomputed.
import { generate } from "stepsmith";
import { expect, test } from "vitest";
import { expectCoefficients, expectDigits, expectErrors, run } from "./fixtures/expectations.js";
import methods from "./ibrahim-ikhile.js";

const [paper, four, five, plain] = methods;

test("weights and error constants", () => {
  expectCoefficients(paper, { alpha0: "165/43", alpha3: "-60/43", Q: "-110/43", gamma0: "-5/16", gamma3: "35/16" });
  expectCoefficients(four, { alpha0: "19/43", alpha3: "-46/43", Q: "-70/43", psi: "3/32", gamma3: "61/32" });
  expectCoefficients(five, { alpha0: "-109/228", Q: "-36/19", psi: "21/320", gamma4: "2653/1280" });
  expectCoefficients(plain, { alpha0: -2, alpha1: 7, alpha2: -8, alpha3: 3 });
  expect(methods.map((method) => method.formulas.map(({ errorConstant }) => errorConstant.text))).toEqual([
    ["-165/344", "35/128"],
    ["545/1032", "-27/256"],
    ["14173/27360", "-5411/76800"],
    ["35/12"],
  ]);
});

test("the paper's parameters are unstable at every step, and get no module", () => {
  expect(paper.analysis).toMatchObject({ stability: [], atInfinity: { stable: false } });
  expectDigits(paper.analysis.atInfinity.spectralRadius, "2.35300");
  expect(() => generate(paper)).toThrow("not stable at large");
  expectErrors(run(paper, ["inverse-cosine", { to: "5" }], 0.5), { 2: 2.456e-2, 5: 5.766 });
});

test("the others are stable at large steps", () => {
  expect([four, five, plain].map(({ analysis }) => [analysis.order, analysis.exactIntervals.stability])).toEqual([
    [3, [["144/35", null]]],
    [4, [["1360/189", null]]],
    [2, [["20", null]]],
  ]);
});

test("runs", () => {
  expectErrors(run(four, "inverse-cosine", 0.5), { 25: 1.098e-5 });
  expectErrors(run(five, "inverse-cosine", 0.1), { 25: 1.125e-8 });
  expectErrors(run(plain, "inverse-cosine", 0.1), { 25: 2.776e-6 });
  expectErrors(run(four, "inverse-logarithm", 0.1, { digits: 20 }), { 20: 7.399e-13 });
  expectErrors(run(plain, "inverse-logarithm", 0.1), { 20: 9.299e-11 });
});

test("a step that is too small draws a warning", () => {
  expect(run(four, ["inverse-cosine", { to: "0.1" }], 0.01).warnings.join()).toMatch(/too small to be stable.*144\/35/);
  expect(run(four, "inverse-cosine", 0.1).warnings).toEqual([]);
});

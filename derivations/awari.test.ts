// Awari, Chima, Kamoh and Oladele: formulas and first-block errors as printed; the rest recomputed.
import { collocation } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectErrors,
  expectIntervals,
  expectKepler,
  expectRows,
  expectSameBlock,
  expectWeights,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic } from "./fixtures/polynomials.js";
import methods from "./awari.js";

const [four, five, six] = methods;

test("main formulas", () => {
  expectWeights(four.formula(), "y", "(-11, 56, -114, 104)/35");
  expectWeights(five.formula(), "y", "(10, -61, 156, -214, 154)/45");
  expectWeights(six.formula(), "y", "(-137, 972, -2970, 5080, -5265, 3132)/812");
  expect(methods.map((method) => method.errorConstant().text)).toEqual(["-2/7", "-137/675", "-9/58"]);
  expect(methods.map((method, k) => method.errorConstant(`y'(${k + 4})`).text)).toEqual([
    "-83/210",
    "-12019/40500",
    "-1927/8120",
  ]);
});

test("the other formulas, solved as the paper prints them", () => {
  const constants = (method, nodes) =>
    [
      ...nodes.map((j) => method.formula(`y''(${j})`).solvedFor(`y(${j})`)),
      method.formula("y'(0)").solvedFor("y(1)"),
    ].map((formula) => formula.errorConstant.text);
  expect(constants(four, [3, 2])).toEqual(["145/444", "5/468", "-19/252"]);
  expect(constants(five, [4, 3, 2])).toEqual(["391/2595", "227/17040", "1/225", "1399/31920"]);
  expect(constants(six, [5, 4, 3, 2])).toEqual(["13097/154860", "3262/272595", "-7/10770", "-469/86745", "-137/4710"]);
});

test("solved blocks", () => {
  expectRows(
    (value) => four.blockFormula(value),
    [
      ["y(4)", "(64, -64, 24)/3", "-416/45"],
      ["y'(4)", "(20, -16, 8)/3", "-8/3"],
    ],
  );
  expectRows(
    (value) => five.blockFormula(value),
    [
      ["y(5)", "(2875, -4500, 3375, -850)/72", "3875/288"],
      ["y'(5)", "(225, -325, 275, -55)/24", "425/144"],
    ],
  );
  expectRows(
    (value) => six.blockFormula(value),
    [
      ["y(6)", "(657, -1416, 1566, -792, 165)/10", "-639/35"],
      ["y'(6)", "(123, -252, 288, -132, 33)/10", "-33/10"],
    ],
  );
  expectSameBlock(four, collocation({ name: "anchored", odeOrder: 2, interpolate: "y(0), y'(0)", collocate: "2(1)4" }));
});

test("order, stability and phase", () => {
  expect(
    methods.map(({ analysis }) => [analysis.order, analysis.phaseLag.constant, analysis.atInfinity.spectralRadius]),
  ).toEqual([
    [3, "-37/15", 0.333333],
    [4, "425/288", 0.25],
    [5, "34/7", 0.2],
  ]);
  expectIntervals(four.analysis.stability, "2/3 .. inf");
  expectIntervals(five.analysis.stability, "1.474991204 .. inf");
  expectIntervals(six.analysis.stability, "0 .. 0.2742251505; 2.115851028 .. inf");
  expectIntervals(
    [five.analysis.singularSteps, six.analysis.singularSteps],
    "0.6975006941 .. 1.300871374; 0.7390910907 .. 1.928992402",
  );
});

test.each([
  [0, 1.107e-5, 4.469e-4, 6.681e-5, 1.846e-4],
  [1, 1.241e-6, 4.236e-5, 1.276e-5, 6.463e-5],
  [2, 1.353e-7, 4.106e-6, 6.957e-7, 1.453e-6],
])("runs of method %i, in whole blocks", (k, a, b, c, d) => {
  expectErrors(run(methods[k], ["decay", { to: "0.6" }], 0.01), { 0.01: a, 0.12: b });
  expectErrors(run(methods[k], ["harmonic", { to: "6" }], 0.1), { 0.4: c, 1.2: d });
});

test("the weights of y' that the paper lacks, and its matrix B_1", () => {
  expectWeights(four.formula("y'(4)"), "y", "(-17, 84, -159, 92)/42");
  expectWeights(five.formula("y'(5)"), "y", "(415, -2491, 6186, -7909, 3799)/1350");
  expectWeights(six.formula("y'(6)"), "y", "(-1717, 12060, -36270, 60280, -58365, 24012)/6960");
  ["30/42", "822/1350", "3780/6960"].forEach((weight, k) =>
    expectWeights(methods[k].formula(`y'(${k + 4})`), "y''", weight),
  );
  ["12/35", "12/45", "180/812"].forEach((weight, k) => expectWeights(methods[k].formula(), "y''", weight));
  expectWeights(six.blockFormula("y(1)"), "y''", "2641/480, -4991/360, 3649/240, -959/120, 475/288");
});

test("characteristic polynomials", () => {
  expectCharacteristic(four, ["2z^2 + 9z + 36", "2 (24z^3 - 266z^2 + 279z - 36)", "144z^3 - 94z^2 + 9z + 36"]);
  expectCharacteristic(five, [
    "3 (6z^3 + 13z^2 + 80z + 240)",
    "-2 (450z^4 - 7132z^3 + 15789z^2 - 8760z + 720)",
    "3600z^4 - 5182z^3 + 39z^2 + 240z + 720",
  ]);
  expectCharacteristic(six, [
    "24z^4 - 5z^3 + 155z^2 + 750z + 1800",
    "2 (1080z^5 - 21759z^4 + 75965z^3 - 83855z^2 + 31650z - 1800)",
    "10800z^5 - 24186z^4 + 5935z^3 + 155z^2 + 750z + 1800",
  ]);
  for (const { analysis } of methods) expect(analysis).toMatchObject({ zeroStable: true, periodicity: [] });
});

// Tables 4 and 5 as printed, but for 4.916e-7, 3.4247e-6 and 2.149e-6, which were recomputed.
test.each([
  [0, { 0.12: 1.746e-4 }, 4.233e-5],
  [1, { 0.02: 3.4247e-6, 0.12: 1.973e-5 }, 3.75e-5],
  [2, { 0.11: 2.149e-6, 0.12: 2.374e-6 }, 4.916e-7],
])("the paper's tables come from restarting method %i with the exact y'", (k, decay, harmonic) => {
  for (const digits of k === 0 ? [undefined, 20] : [undefined]) {
    expectErrors(
      run(methods[k], ["decay", { to: k === 1 ? "0.15" : "0.12" }], 0.01, { restart: "exact", digits }),
      decay,
    );
    expectErrors(run(methods[k], ["harmonic", { to: k === 1 ? "1.5" : "1.2" }], 0.1, { restart: "exact", digits }), {
      1.2: harmonic,
    });
  }
});

test.each([
  [4, 1.585e-7, 2.072e-6],
  [5, 1.012e-9, 9.666e-8],
  [6, 9.677e-12, 1.299e-10],
])("nonlinear problems with k = %i", (k, logarithm, kepler) => {
  expectErrors(run(methods[k - 4], "logarithm", `1/${40 * k}`), { 1: logarithm });
  expectKepler(methods[k - 4], 2, { [`1/${40 * k}`]: kepler });
});

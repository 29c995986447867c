// Ahmad, Ismail, Senu and Suleiman (2013): errors, polynomials and families, all recomputed.
import { ansatz, dissipation, order, orderConditions, phaseLag, stageOrder } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectErrors,
  expectThreeDigits,
  largestKeplerError,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic } from "./fixtures/polynomials.js";
import methods from "./ahmad.js";

const [three, threeAtOne, four] = methods;

test("error constants, and the conditions of the lowest trees", () => {
  expect(methods.map((method) => method.errorConstant().text)).toEqual(["1/360", "-1/240", "-1/240"]);
  const coefficients = (method) =>
    method
      .errorCoefficients()
      .map(({ coefficient }) => coefficient.text)
      .sort();
  expect(coefficients(threeAtOne)).toEqual(["-1/240", "-1/40", "-1/60", "-1/80", "0", "0"]);
  const conditions = orderConditions({ order: 4, back: 1 });
  const values = (k) =>
    conditions
      .filter(({ treeOrder }) => treeOrder === k)
      .map(({ value }) => value)
      .sort();
  expect([2, 3, 4, 5].map(values)).toEqual([["1"], ["0"], ["1/12", "1/6"], ["0", "0", "1/12"]]);
});

test("characteristic polynomials", () => {
  for (const method of [three, threeAtOne])
    expectCharacteristic(method, ["1", "-(3z^2 - 56z + 120)/(2 (z + 30))", "1"]);
  const scale = "3360 (z + 81)^2";
  expectCharacteristic(four, [`${scale} - 277z^3`, "-(44089920 - 20956320z + 1299480z^2 - 19513z^3)", scale]);
  expect(four.analysis.exactIntervals.stability[0][1]).toContain("1979*x^3 - 130620*x^2 + 1986768*x - 8817984");
});

test("the families behind (33) and (38)", () => {
  const tableau = { stages: 3, back: 1, shape: "singly-diagonal" };
  const periodic = ansatz({
    name: "periodic",
    tableau,
    parameters: ["c3", "gamma"],
    require: [order(3), stageOrder(1), dissipation("none")],
  });
  expectCoefficients(periodic, { a31: "gamma c3" });
  const fourStages = (lag, parameters, given) =>
    ansatz({
      name: "family",
      tableau: { ...tableau, stages: 4 },
      given: { c3: 1, c4: 1, ...given },
      parameters,
      require: [order(4), stageOrder(1), phaseLag(lag)],
    });
  expectCoefficients(fourStages(6, ["b3", "a41"], { gamma: "1/12 - b3" }), {
    a31: "(360 a41 b3 - 30 a41 + 1)/(360 b3)",
    a43: "(30 (1/12 - b3) - 1)/(30 (12 b3 - 1))",
  });
  expectCoefficients(fourStages(8, ["b3"], { gamma: "1/12 - b3" }), {
    a41: "(50400 b3^3 - 3360 b3^2 - 150 b3 + 7)/(210 (12 b3 - 1) (20 b3 - 1))",
  });
});

test.each([
  [0, 2.476e-6, 3.737e-7],
  [1, 3.678e-7, 5.306e-7],
  [2, 3.673e-7, 5.306e-7],
])("method %i at half the step", (k, spiral, kepler) => {
  expectErrors(run(methods[k], "spiral", "1/128"), { max: spiral });
  expectThreeDigits(largestKeplerError(methods[k], "1/64"), kepler);
});

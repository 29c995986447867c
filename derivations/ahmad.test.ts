// Ahmad, Ismail, Senu and Suleiman (2013): tableaus as printed; orders, phase and runs recomputed.
import { dissipation, order, orderConditions, phaseLag, search, stageOrder } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectErrors,
  expectIntervals,
  expectThreeDigits,
  largestKeplerError,
  phase,
  run,
} from "./fixtures/expectations.js";
import methods from "./ahmad.js";

const [three, threeAtOne, four] = methods;

test("tableaus", () => {
  expectCoefficients(three, { a31: "3/100", a32: "19/24", gamma: "1/30", b1: "5/57", b2: "22/27", b3: "50/513" });
  expectCoefficients(threeAtOne, {
    c3: 1,
    a31: "1/30",
    a32: "14/15",
    gamma: "1/30",
    b1: "1/12",
    b2: "5/6",
    b3: "1/12",
  });
  expectCoefficients(four, {
    a31: "199/38556",
    a32: "1403/1428",
    a41: "150617/771120",
    a42: "18583/28560",
    a43: "17/120",
    b4: "1/81",
  });
});

test("true orders and error coefficients", () => {
  expect(methods.map(({ analysis }) => [analysis.order, analysis.linearOrder])).toEqual([
    [3, 6],
    [4, 6],
    [4, 5],
  ]);
  const nonZero = (method) =>
    method
      .errorCoefficients()
      .map(({ coefficient }) => coefficient.text)
      .filter((text) => text !== "0")
      .sort();
  expect(nonZero(three)).toEqual(["1/120", "1/360"]);
  expect(nonZero(four)).toEqual(["-1/240", "-1/40", "-1/60", "-1/80"]);
});

test("Coleman's conditions", () => {
  const conditions = orderConditions({ order: 9, back: 1 });
  expect([2, 3, 4, 5, 6, 7, 8, 9, 10].map((k) => conditions.filter(({ treeOrder }) => treeOrder === k).length)).toEqual(
    [1, 1, 2, 3, 6, 10, 20, 36, 72],
  );
  expect(
    conditions
      .filter(({ treeOrder }) => treeOrder === 6)
      .map(({ value }) => value)
      .sort(),
  ).toEqual(["-1/60", "1/15", "1/180", "1/30", "1/360", "7/120"]);
});

test("stability and phase", () => {
  for (const { analysis } of [three, threeAtOne])
    expect(analysis).toMatchObject({ periodicity: [[0, 20]], dissipation: null, phaseLag: phase(6, "13/604800") });
  expect(four.analysis).toMatchObject({ phaseLag: phase(8, "241/1763596800"), dissipation: phase(5, "277/44089920") });
  expectIntervals(four.analysis.stability.slice(0, 1), "0 .. 46.45827");
});

test.each([
  [0, 2.027e-6, 2.604e-8, 2.045e-5, 6.18e-6],
  [1, 2.027e-6, 5.565e-9, 5.85e-6, 8.646e-6],
  [2, 1.855e-6, 5.128e-9, 5.834e-6, 8.646e-6],
])("runs of method %i", (k, a, b, c, d) => {
  expectErrors(run(methods[k], "harmonic-10", "1/32"), { max: a });
  expectErrors(run(methods[k], "stiefel-bettis", "1/8"), { max: b });
  expectErrors(run(methods[k], "spiral", "1/64"), { max: c });
  expectThreeDigits(largestKeplerError(methods[k], "1/32"), d);
});

// Equation (35) has 1.8634e-2 at c3 = 9/10. The defects are (c3 - 1)/6 and (c3 - 1)/12, so they vanish at c3 = 1.
test.each([
  ["9/10", 3, 1.8634e-2],
  ["1", 4, 1.1577e-1],
])("the norm of plain defects, with c3 up to %s", async (most, reached, norm) => {
  const { method, score } = await search({
    tableau: { stages: 3, back: 1, shape: "singly-diagonal" },
    require: [order(3), stageOrder(1), dissipation("none"), phaseLag(6)],
    bounds: { c3: ["1/2", most] },
    objective: "defects",
    starts: 6,
    runnersUp: 0,
  });
  expect([method.coefficients.c3.text, method.analysis.order]).toEqual([most, reached]);
  expect(score / norm).toBeCloseTo(1, 4);
});

// Jikantoro, Musa, Badeggi, Ma'ali and Tako (2022): the tableau and error tables as printed; the rest recomputed.
import { ansatz, order, orderConditions, stageOrder } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectErrors,
  expectExact,
  expectIntervals,
  expectThreeDigits,
  largestKeplerError,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic } from "./fixtures/polynomials.js";
import method from "./jikantoro.js";

test("the tableau", () => {
  expectCoefficients(method, {
    c3: "-19/21",
    c4: "117/220",
    a31: "-26657/111132",
    a32: "-28405/111132",
    a41: "99085054731/215515520000",
    a42: "154111151571/178034560000",
    a43: "-1335209777811/2047397440000",
    b1: "4245/102488",
    b2: "10093/17784",
    b3: "7195797/11601476",
    b4: "117128000/432526653",
  });
  expectExact(method.errorConstant(), "17551/11088000");
});

test("the conditions of the three-step class", () => {
  const conditions = orderConditions({ order: 6, back: 2 });
  const values = (k) =>
    conditions
      .filter(({ treeOrder }) => treeOrder === k)
      .map(({ value }) => value)
      .sort();
  expect(values(5)).toEqual(["-3/4", "3/8", "5/24"]);
  expect(values(6)).toEqual(["11/10", "-1/5", "-19/60", "11/40", "-29/120", "7/80"].sort());
  expect(values(7)).toEqual(
    ["-3/2", "7/20", "1/4", "-1/40", "3/8", "-31/240", "-23/120", "13/40", "-19/240", "-61/720"].sort(),
  );
});

test("order, stability and phase", () => {
  expect(method.analysis).toMatchObject({
    order: 5,
    linearOrder: 6,
    periodicity: [],
    phaseLag: phase(6, "461/40320"),
    dissipation: phase(7, "11/1440"),
  });
  expectIntervals(method.analysis.stability.slice(0, 1), "0 .. 1.139019");
});

test("runs, at three new values of f a step", () => {
  const [coarse, fine] = ["1/4", "1/16"].map((step) => run(method, ["sine", { to: "100" }], step));
  expectErrors(coarse, { max: 2.717e-4 });
  expectErrors(fine, { max: 6.637e-8 });
  expect(fine.evaluations - coarse.evaluations).toBe(3 * 1200);
  expectErrors(run(method, "forced-linear", "1/8"), { max: 6.176e-6 });
  const series = "0.200179477536 cos(1.01x) + 0.246946143e-3 cos(3.03x) + 0.304014e-6 cos(5.05x) + 0.374e-9 cos(7.07x)";
  expectErrors(run(method, ["duffing", { exact: [series] }], "1/8"), { max: 4.362e-6 });
  expectThreeDigits(largestKeplerError(method, "1/64"), 4.3e-7);
});

test("the lowest conditions, the error coefficients and the characteristic polynomial", () => {
  const values = orderConditions({ order: 3, back: 2 })
    .filter(({ treeOrder }) => treeOrder > 1)
    .map(({ value }) => value);
  expect(values.sort()).toEqual(["-1/2", "-1/8", "3/2", "3/4"]);
  const byTree = Object.fromEntries(method.errorCoefficients().map(({ tree, coefficient }) => [tree, coefficient]));
  const k = "17551/11088000";
  for (const [tree, expected] of Object.entries({
    "b(c^5)": k,
    "b(c^3 A(e))": `10 (${k})`,
    "b(c^2 A(c))": `10 (${k})`,
    "b(c A(e)^2)": `15 (${k})`,
    "b(c A(c^2))": "-9277/52800",
    "b(c A(A(e)))": "-9277/52800",
    "b(A(e) A(c))": `10 (${k})`,
    "b(A(c^3))": 0,
    "b(A(c A(e)))": 0,
    "b(A(A(c)))": 0,
  }))
    expectExact(byTree[tree], expected);
  expectCharacteristic(method, ["1/2 + z/4 + 5z^2/48 + 61z^3/1440", "0", "-(3/2 - 5z/4 - z^2/48 - 13z^3/288)", "1"]);
});

test("any other c3 gives order 5 too", () => {
  const other = ansatz({
    name: "other",
    tableau: { stages: 4, back: 2 },
    given: { c3: -1 },
    require: [order(5), stageOrder(2)],
  });
  // c4 = -(15 c3 + 8)/(5 (c3 + 3))
  expect([other.coefficients.c4.text, other.analysis.order]).toEqual(["7/10", 5]);
});

test("the finer steps of Tables 4 and 5", () => {
  expectErrors(run(method, ["sine", { to: "100" }], "1/32"), { max: 1.037e-9 });
  expectErrors(run(method, "forced-linear", "1/32"), { max: 1.509e-9 });
});

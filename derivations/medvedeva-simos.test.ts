// Medvedeva and Simos (2019): series as printed; poles, orders and runs recomputed.
import { expect, test } from "vitest";
import {
  expectEnclosures,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectSeries,
  run,
} from "./fixtures/expectations.js";
import method from "./medvedeva-simos.js";

test("series and values", () => {
  const { a1, b0, c0, c1, c2, c3 } = method.coefficients;
  expectSeries(a1, { 0: -2, 10: 0, 12: "-1/23950080", 14: "-4457/1307674368000" });
  expectSeries(b0, { 0: "5/6", 10: "1/3991680", 12: "11353/523069747200" });
  expectSeries(c0, { 0: "15/28", 2: "-575/19404", 4: "4887391/1864646784" });
  expectSeries(c1, { 0: "1/56", 2: "5/3528", 4: "206263/1695133440" });
  expectSeries(c2, { 0: "1/15", 8: "972045013/166419725472000" });
  expectSeries(c3, { 0: "1/30", 8: "-278704487/332839450944000" });
  expect(method.with({ v: 2 }).coefficients.c0.toDigits(20)).toBe("0.46022031339751385677");
});

test("order 4, and 10 only on linear problems", () => {
  const { analysis } = method;
  expect(analysis).toMatchObject({
    order: 4,
    linearOrder: 10,
    pStable: false,
    fitted: { singular: [], localError: { power: 12, operator: "-(phi^2 + D^2)^6/23950080" } },
  });
  expectIntervals(analysis.periodicity.slice(0, 1), "0 .. 12 sqrt(5)");
  expect(analysis.fitted.poles.length).toBe(1);
  expectEnclosures(analysis.fitted.poles, ["3.50387131390146"]);
});

test("runs", () => {
  expectErrors(run(method, "cosine", "1/2", { frequency: "2" }), { 10: 8.472e-8 });
  expectErrors(run(method, "cosine", "1/8", { frequency: "2", digits: 22 }), { 10: 7.66e-14 });
  expectErrors(run(method.with({ v: 0 }), "cosine", "1/2"), { 10: 1.068e-10 });
  expectErrors(run(method, "sixth-power", "1/20", { frequency: "1" }), { 1: 8.72e-6 });
  expectKepler(method, 10, { "1/20": 3.971e-5 }, { frequency: "1" });
});

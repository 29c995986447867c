// Ibrahim (2017): coefficients with the misprints mended; orders, stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectErrors,
  expectExact,
  expectIntervals,
  expectKepler,
  run,
} from "./fixtures/expectations.js";
import methods from "./ibrahim.js";

const [k2, k3, k4, k5] = methods;
const member = (method, s, mu, nu0) => method.with({ s, mu, nu0 });

test("coefficients and constants as functions of s", () => {
  expectCoefficients(k2, { alpha0: 1, beta: "(s - 1)/(s - 2)", W: "1/(s - 2)", nu1: "2 - s - 2 nu0" });
  expectCoefficients(k3, {
    alpha2: "(33 - 30 s)/(12 s - 11)",
    W: "11/((s - 3) (12 s - 11))",
    nu2: "-(s - 1) (s - 3) + 2 mu + 3 nu0",
  });
  expectCoefficients(k4, { beta: "12 (s - 2) (2 s^2 - 8 s + 5)/((s - 4) 5 (14 s^2 - 40 s + 23))" });
  expectExact(k2.errorConstant(), "(6 s - 5)/12");
  expectExact(k4.errorConstant(), "(75 s^3 - 424 s^2 + 698 s - 310)/(75 (14 s^2 - 40 s + 23))");
  expectExact(
    k5.errorConstant(),
    "(411 s^4 - 3945 s^3 + 12875 s^2 - 16325 s + 6302)/(15 (675 s^3 - 3923 s^2 + 6623 s - 3014))",
  );
  expect(k3.analysis.singularWhere).toEqual(["12*s - 11", "s - 3"]);
  expect(() => k3.with({ s: 3 })).toThrow("singular at s = 3");
});

test("the s that cancels the error constant", () => {
  const roots = k3.cancelError("s");
  expect(roots.map(String)).toEqual(["(30 - sqrt(174))/22", "(30 + sqrt(174))/22"]);
  expect(member(k3, roots[0], 0, 0).analysis.zeroStable).toBe(false);
  const best = member(k3, roots[1], 0, "(1638 - 139 sqrt(174))/31944");
  expect(best.analysis.order).toBe(4);
  expectExact(best.errorConstant(), "(179 sqrt(174) - 3144)/121440");
  expectKepler(best, 5, { "1/40": 3.98e-6 });
});

test.each([
  ["A", k2, "5/6", 0, "7/72", 3, "periodicity", "0 .. 6", "-1/480", 9.113e-6],
  ["B", k2, "3/2", 0, "1/8", 2, "periodicity", "0 .. inf", "1/12", 4.283e-2],
  ["C", k2, 3, 1, "1/2", 2, "stability", "0 .. inf", "-19/24", 5.849e-2],
  ["D", k3, "121/72", "-19/3456", "19/5184", 3, "stability", "0 .. 7.1385; 100.861 .. inf", "-613/6652800", 2.836e-5],
  ["E", k3, 1.9, 0.2, 0.2, 3, "stability", "0 .. 1/5; 19/40 .. 1.38736; 57/10 .. inf", "-129869/1559520", 2.188e-5],
  ["F", k3, 4, "16/77", "4922/18865", 3, "stability", "0 .. inf", "728713/23708160", 2.513e-4],
  ["G", k4, 4.5, 1, -0.1, 4, "stability", "0 .. inf", "607/1980", 1.267e-4],
  ["I", k5, 5.5, 0.1, 0.1, 5, "stability", "0 .. 0.0171323; 6.84013 .. inf", undefined, 2.636e-6],
])("member %s", (name, family, s, mu, nu0, proved, kind, intervals, lag, error) => {
  const method = member(family, s, mu, nu0);
  expect(method.analysis).toMatchObject({
    order: proved,
    pStable: name === "B",
    phaseLag: lag ? { constant: lag } : { order: 6 },
  });
  expectIntervals(method.analysis[kind], intervals);
  expectKepler(method, 5, { "1/40": error });
});

test("the paper's problems", () => {
  expectErrors(run(member(k3, 1.9, 0.2, 0.2), "chirp", 0.01), { 5: 3.975e-5 });
  expectErrors(run(k3, "coupled-nonlinear", 0.01), { 10: 9.576e-8 });
  expectErrors(run(k3, "forced-10", 0.01), { 10: 8.909e-8 });
});

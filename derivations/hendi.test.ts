// Hendi (2011): coefficients with the misprints mended; orders, stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectErrors,
  expectExact,
  expectIntervals,
  expectKepler,
  run,
} from "./fixtures/expectations.js";
import methods from "./hendi.js";

const [m2, m4, m6, four2, four4, four6] = methods;
const twoStep = (beta11, a0, b0, b1) => m2.with({ s: "1/2", beta11, a0, b0, b1, bm1: b1 });

test("coefficients and constants of the families", () => {
  expectExact(m2.errorConstant(), "1/12 - beta11 s^2");
  expectExact(m4.errorConstant(), "(2 - 5 s^2)/720");
  expectExact(m4.errorConstant("y(s)"), "(s^4 - 6 s^2 + 5 - 5 a0 + 12 b0)/24");
  expectExact(m6.errorConstant(), "(27 - 1536248 beta)/544320");
  expectCoefficients(m6, {
    s: "sqrt(21)/3",
    beta20: "1/24 - 13 beta/6",
    beta30: "1/720 - 517 beta/216",
    a0: "12 b0/5 - 32/45",
  });
  expectExact(four2.errorConstant(), "7/6 - beta11 s^2");
  expectExact(four4.errorConstant(), "(75 beta11 s^4 + 180 beta20 s^2 - 105 s^2 + 31)/180");
  expectExact(four6.errorConstant(), "(126 beta11 s^6 - 434 s^2 + 381)/30240");
});

test.each([
  ["A", () => twoStep("-5/12", "11/5", "1/4", "1/8"), 2, "inf", "47/1440", 7.993e-2, 1.75e-5],
  ["B", () => twoStep("1/2", "1/2", 0, "-1/12"), 2, "inf", "47/1440", 1.772e-2, 1.755e-5],
  ["C", () => twoStep("-5/72", "11/5", "1/4", "-1/8"), 2, "4.179978", "-31/2880", 4.282e-2, 5.798e-6],
  ["D", () => m4.with({ s: "1/2", a0: "1/4", b0: 0 }), 4, "inf", "47/1440", 3.616e-5, 1.755e-5],
  ["E", () => m4.with({ s: "1/2", a0: "9/10", b0: "3/40" }), 4, "20", "13/604800", 9.569e-6, 1.159e-10],
  ["F", () => m6.with({ beta: "1/1000", b0: 0 }), 6, "8.344761", "19619/14175000", 1.937e-6, 7.454e-9],
  ["G", () => four2.with({ s: 3, beta11: "1/2" }), 2, "inf", "7/12", 4.906e-1, 2.93e-2],
  ["I", () => four4.with({ s: "3/2", beta11: 1, beta20: "11/24", a0: 1 }), 4, "inf", "1069/2880", 8.642e-3, 1.956e-4],
  [
    "J",
    () => four6.with({ s: 3, beta11: "-1/4", a0: 0, b0: "3/2", b2: "3/4", bm2: "3/4" }),
    6,
    "inf",
    "3403/16128",
    3.08e-4,
    1.134e-6,
  ],
])("member %s", (_, make, proved, end, lag, kepler, oscillator) => {
  const method = make();
  expect(method.analysis).toMatchObject({
    order: proved,
    pStable: end === "inf",
    dissipation: null,
    phaseLag: { constant: lag },
  });
  expectIntervals(method.analysis.periodicity.slice(0, 1), `0 .. ${end}`);
  expectKepler(method, 5, { "1/20": kepler });
  expectErrors(run(method, "cosine", 0.1), { 10: oscillator });
});

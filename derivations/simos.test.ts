// Simos (2014): closed forms and series as printed; stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectEnclosures,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectSeries,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectLocalError } from "./fixtures/polynomials.js";
import methods from "./simos.js";

const [first, second] = methods;

test("closed forms, series and values", () => {
  expectCoefficients(first, {
    b0: "(24 v sin(v) + 5 v sin(3 v) - cos(2 v) - 8 cos(v) + 10 cos(3 v) - 1)/(5 v^3 sin(v))",
    b1: "(v sin(v) - 20 v sin(2 v) - 20 cos(2 v) + 2 cos(v) + 18)/(10 v^3 sin(v))",
  });
  expectSeries(first.coefficients.b0, { 0: "5/4", 2: "161/600", 4: "-1541/20160", 6: "473/67200" });
  expectSeries(second.coefficients.b1, { 0: "311/240", 2: "-329/2400", 4: "589/134400", 6: "-919/7257600" });
  expect(first.with({ v: 0.5 }).coefficients.b0.toDigits(20)).toBe("1.3124145087185630744");
  expect(second.with({ v: 2 }).coefficients.b1.toDigits(20)).toBe("0.80808718093630673376");
  expect(methods.map((method) => method.errorConstant().text)).toEqual(["161/2400", "329/4800"]);
});

test("poles, local error and stability", () => {
  expect(first.analysis).toMatchObject({
    order: 4,
    linearOrder: 4,
    phaseLag: phase(4, "161/18720"),
    exactIntervals: { periodicity: [["0", "2/7"]] },
  });
  expect(second.analysis.exactIntervals.periodicity).toEqual([["0", "54/49"]]);
  const { poles, diagonal, localError } = first.analysis.fitted;
  expect(poles.length).toBe(2);
  expectEnclosures(poles, ["3.14159265358979", "9.42477796076938"]);
  expectEnclosures([diagonal[0][1], second.analysis.fitted.diagonal[0][1]], ["0.5691264840", "2.9978702263"]);
  expect(localError).toMatchObject({ power: 6, operator: "161*D^2*(phi^2 + D^2)^2/2400" });
});

test("runs", () => {
  expectKepler(first, 10, { "1/20": 1.266e-4, "1/80": 5.359e-7 }, { frequency: "1" });
  expectKepler(second, 10, { "1/40": 9.441e-6 }, { frequency: "1" });
  expectErrors(run(first, "cosine", 0.1, { frequency: "2" }), { 10: 4.102e-5 });
  expectErrors(run(second.with({ v: 0 }), "cosine", 0.1), { 10: 5.134e-6 });
  expect(run(first, "cosine", 0.5, { frequency: "1" }).maxError).toBeLessThan(1e-14);
});

test("the second closed forms, and the other series and values", () => {
  expectCoefficients(second, {
    b0: "(41 v sin(v) + 10 v sin(3 v) - 9 cos(2 v) - 2 cos(v) + 20 cos(3 v) - 9)/(10 v^3 sin(v))",
    b1: "(9 v sin(v) - 40 v sin(2 v) - 40 cos(2 v) + 18 cos(v) + 22)/(20 v^3 sin(v))",
  });
  expectSeries(first.coefficients.b1, { 0: "53/40", 2: "-161/1200", 4: "943/201600", 6: "-13/134400" });
  expectSeries(second.coefficients.b0, { 0: "23/24", 2: "329/1200", 4: "-1039/13440", 6: "25339/3628800" });
  expect(first.with({ v: 2 }).coefficients.b1.toDigits(20)).toBe("0.85686035684361067893");
  expect(second.with({ v: 0.5 }).coefficients.b0.toDigits(20)).toBe("1.0221510234100304926");
});

test("the same local error on general problems", () => {
  expectLocalError(first, 6, { "y^(6)": "161/2400", "phi^2 y^(4)": "161/1200", "phi^4 y''": "161/2400" });
  expectLocalError(second, 6, { "y^(6)": "329/4800", "phi^2 y^(4)": "329/2400", "phi^4 y''": "329/4800" });
  expect(second.analysis).toMatchObject({ phaseLag: phase(4, "329/34080"), dissipation: null });
});

test("at equal frequencies: a second interval, and where the two pairs of roots meet", () => {
  const [from, to] = first.analysis.fitted.diagonal[1].map(([end]) => end ** 2);
  expectIntervals([[from, to]], "7.68474 .. 9.67058");
  // The parasitic pair has λ + 1/λ = -c1 - v² b1 - 2 cos v, and the principal one 2 cos v.
  const gap = (method, squared) => {
    const v = Math.sqrt(squared);
    const { c1, b1 } = method.with({ v: `${v}` }).coefficients;
    return c1.toNumber() + squared * b1.toNumber() + 4 * Math.cos(v);
  };
  expect(gap(first, 7.97515) * gap(first, 7.97517)).toBeLessThan(0);
  expect(gap(second, 6.03935) * gap(second, 6.03937)).toBeLessThan(0);
});

test("more runs", () => {
  expectErrors(run(second, "cosine", 0.05, { frequency: "2" }), { 10: 2.912e-6 });
  expectErrors(run(first.with({ v: 0 }), "cosine", 0.05), { 10: 2.884e-7 });
});

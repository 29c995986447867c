// Simos (2014): closed forms and series as printed; stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectEnclosures,
  expectErrors,
  expectKepler,
  expectSeries,
  phase,
  run,
} from "./fixtures/expectations.js";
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

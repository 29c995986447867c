// Psihoyios and Simos (2004): the c0 series as printed; the rest recomputed.
import { expect, test } from "vitest";
import {
  expectEnclosures,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectSeries,
  run,
} from "./fixtures/expectations.js";
import methods from "./psihoyios-simos.js";

const [first, second] = methods;

test("series and values", () => {
  expectSeries(first.coefficients.c0, { 0: "95/288", 2: "-16691/435456", 4: "617963/658409472" });
  expectSeries(first.coefficients.c5, { 0: "3/160", 2: "-489533/8709120", 4: "135839383/65840947200" });
  expectSeries(second.coefficients.c3, { 0: "241/720", 2: "-800959/2177280", 4: "845622083/8230118400" });
  expect(first.with({ v: 0.5 }).coefficients.c1.toDigits(20)).toBe("1.0151446730669173455");
  expect(second.with({ v: 2 }).coefficients.c4.toDigits(20)).toBe("0.34485403505575030116");
});

test("order, poles and stability", () => {
  for (const { analysis } of methods) expect(analysis).toMatchObject({ order: 6, linearOrder: 6 });
  expectEnclosures(first.analysis.fitted.poles, [
    "4.62325847950828",
    "5.65728133687682",
    "6.28318530717959",
    "6.92166752378364",
  ]);
  expectEnclosures(second.analysis.fitted.poles, [
    "3.14159265358979",
    "5.37473204599341",
    "6.28318530717959",
    "7.14688891968794",
  ]);
  expectEnclosures(
    methods.map(({ analysis }) => analysis.fitted.diagonal[0][1]),
    ["0.758949", "0.834639"],
  );
  expectIntervals(
    [first, first.with({ v: 1 }), second.with({ v: 5 })].map(({ analysis }) => analysis.realStability[0]),
    "0 .. 1.03935; 0 .. 0.96155; 0 .. 0.24139",
  );
});

test.each([
  [0, 1.153e-9, 3.373e-10, 6.043e-8],
  [1, 6.94e-10, 1.012e-9, 6.036e-8],
])("runs of member %i", (k, kepler, oscillator, quadrature) => {
  expectKepler(methods[k], 10, { "1/80": kepler }, { frequency: "1" });
  expectErrors(run(methods[k], "cosine", "1/40", { frequency: "2" }), { 10: oscillator });
  expectErrors(run(methods[k], ["sine", { ode: ["y' = cos(x)"], initial: "y = 0" }], 0.1, { frequency: "1" }), {
    10: quadrature,
  });
});

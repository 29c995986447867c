// Okuonghae and Ozobokeme (2024): weights and constants as printed; stability and runs recomputed.
import { stability } from "stepsmith";
import { expect, test } from "vitest";
import { Decimal } from "decimal.js";
import {
  expectDigits,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectRows,
  expectThreeDigits,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectCharacteristic, expectCrossings } from "./fixtures/polynomials.js";
import methods from "./okuonghae.js";

const [four, two] = methods;

test("weights and error constants", () => {
  expectRows(
    (value) => four.formula(value),
    [
      ["y(0)", "(885, 12573, 25542, 20724, -6561, 2277)/12320", "-17/4480"],
      ["y'(0)", "(-1098, -4983, -1980, -3828, 2187, -858)/3520", "59/6720"],
      ["y'(1)", "(1, -34, -114, -34, 0, 1)/90", "-1/756"],
      ["y'(2)", "(-14, 131, -1428, -2044, 729, -254)/2880", "53/36288"],
      ["y(11/3)", "(-3884, 30833, -133320, 1629452, 919755, -197516)/10103940", "1901/12400290"],
      ["y(4)", "(-79, 627, -2706, 30844, 29889, -3135)/110880", "103/362880"],
      ["y'(4)", "(-26, 209, -924, 10604, 19683, 2134)/31680", "19/60480"],
    ],
  );
  expectRows(
    (value) => four.blockFormula(value),
    [["y(4)", "4072/3465, 488/105, 16/105, 928/315, -648/385, 16/21", "-88/2835"]],
  );
  expectRows(
    (value) => two.formula(value),
    [
      ["y(2)", "(-1, 10, 3)/24", "-7/360"],
      ["y'(2)", "(-1, 8, 5)/12", "-1/24"],
      ["y'(0)", "(-5, -8, 1)/12", "-1/24"],
    ],
  );
});

test("order, stability and phase", () => {
  expect(four.analysis).toMatchObject({ order: 6, periodicity: [], singularSteps: [], phaseLag: phase(6, "4/945") });
  expectIntervals(
    four.analysis.stability,
    "10/3 .. 4.705609372; 5.782539602 .. 12.62347538; 12.97272501 .. 48.16878477",
  );
  expectIntervals(four.analysis.dampedStability, "0 .. 17.71429396");
  expect([two.formula().order, two.analysis.order]).toEqual([3, 4]);
  expect(two.analysis.exactIntervals).toMatchObject({
    periodicity: [
      ["0", "12/5"],
      ["3", "12"],
    ],
    dampedStability: [["0", "2*sqrt(3)"]],
  });
  expect(two.analysis.phaseLag).toEqual(phase(4, "1/60"));
});

test("runs", () => {
  expectErrors(run(four, ["growth", { to: "1.2" }], 0.1), {
    0.1: 7.632e-11,
    0.4: 4.729e-10,
    0.8: 1.935e-9,
    1: 3.393e-9,
  });
  expectErrors(run(four, ["logarithm", { to: "0.1" }], "1/320", { digits: 28 }), { 0.1: 3.053e-20 });
  expectErrors(run(four, ["euler-cauchy", { to: "1.0375" }], "1/320", { digits: 25 }), {
    1.0125: 1.1e-15,
    1.03125: 4.573e-15,
  });
  expectErrors(run(four, "forced-growth", 0.005, { digits: 25 }), { 0.04: 7.752e-16 });
  expectErrors(run(four, ["sine-squared", { to: "pi/3" }], "pi/240", { digits: 22 }), { end: 5.297e-14 });
  expectErrors(run(four, "unit-force", 0.01, { digits: 22 }), { 1: 9.819e-16 });
  expectKepler(four, 2, { "1/64": 2.514e-10 });
});

test("the other formulas", () => {
  expectRows(
    (value) => four.formula(value),
    [
      ["y(1)", "(4, 825, 15576, 13772, -3645, 1188)/13860", "-1/1134"],
      ["y(2)", "(247, -2244, 17490, 49544, -14580, 4983)/110880", "-253/362880"],
      ["y'(11/3)", "(-271, 2134, -9042, 87934, 95256, -15631)/240570", "757/1653372"],
    ],
  );
  expectRows((value) => four.blockFormula(value), [["y'(4)", "(14, 64, 24, 64, 0, 14)/45", "-8/945"]]);
  expectRows((value) => two.formula(value), [["y(0)", "(3, 10, -1)/24", "7/360"]]);
});

test("characteristic polynomials", () => {
  const low = "680400 + 239400z + 43050z^2 + 5315z^3";
  expectCharacteristic(four, [
    `${low} + 391z^4 + 24z^5`,
    "-1360800 + 10407600z - 10770900z^2 + 3312410z^3 - 335582z^4 + 8384z^5",
    `${low} - 9209z^4 + 2904z^5`,
  ]);
  expectCrossings(four, ["0.616857449", "0.616971273", "2.376524617", "2.472819542"]);
  expectDigits(four.analysis.atInfinity.spectralRadius, "2.88419");
  expectCharacteristic(two, ["36 + 9z + 2z^2", "-2 (36 - 63z + 8z^2)", "36 + 9z + 2z^2"]);
});

test("Table 4 holds the residuals of one formula on y = 1 - exp(x)", () => {
  const scaled = (name, x) => {
    const [, primes, top, bottom = 1] = /^y('*)\((\d+)(?:\/(\d+))?\)$/.exec(name);
    return 0.1 ** primes.length * (Number(primes === "") - Math.exp(x + (0.1 * top) / bottom));
  };
  const residual = (x) =>
    Object.entries(four.formula("y(4)").terms).reduce(
      (rest, [name, weight]) => rest - weight.toNumber() * scaled(name, x),
      scaled("y(4)", x),
    );
  expectThreeDigits(-residual(0), 3.619e-12);
  expectThreeDigits(-residual(0.9), 8.902e-12);
});

test("more runs", () => {
  expectErrors(run(four, "logarithm", "1/64"), { 1: 2.263e-12 });
  expectErrors(run(four, ["sine-squared", { to: "pi/2" }], "pi/240", { digits: 20 }), { end: 8.843e-14 });
  const [u] = run(four, "coupled-growth", 0.01, { digits: 22 }).rows.at(-1).y;
  expectThreeDigits(new Decimal(u).minus(Decimal.clone({ precision: 25 }).cos(1)).abs(), 1.723e-17);
});

test("the spectral radius on the damped equation", () => {
  const { steps } = stability(four, { equation: "y'' = -2 y' - y", step: [1, 2] });
  expect(steps.map(({ roots }) => Number(roots[0].modulus))).toEqual([
    expect.closeTo(0.0198239, 7),
    expect.closeTo(0.00129851, 8),
  ]);
});

// Okuonghae and Ozobokeme (2024): weights and constants as printed; stability and runs recomputed.
import { expect, test } from "vitest";
import { expectErrors, expectIntervals, expectKepler, expectRows, phase, run } from "./fixtures/expectations.js";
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

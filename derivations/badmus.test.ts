// Badmus (2014): weights and constants with the misprints mended; stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectDigits,
  expectErrors,
  expectIntervals,
  expectKepler,
  expectRows,
  phase,
  run,
} from "./fixtures/expectations.js";
import method from "./badmus.js";

test("weights and error constants", () => {
  expectRows(
    (value) => method.formula(value),
    [
      [
        "y(1)",
        "2057/145152, 11659/40320, -304/1701, 4177/26880, -7339/181440, 1051/80640, -13/4480, 671/2177280",
        "-569/1061683200",
      ],
      [
        "y(3)",
        "52103/725760, 58657/40320, -5584/8505, 23173/16128, 23987/36288, 40657/80640, 10529/40320, 36637/2177280",
        "-1859/495452160",
      ],
      [
        "y'(0)",
        "(-3347511, -16915122, 24702976, -15851025, 4396740, -1439721, 323406, -34543)/32659200",
        "14033/7431782400",
      ],
      ["y'(2)", "(949449, 18750798, -6754304, 19814895, 17483460, 7373079, -506034, 42257)/32659200", "-737/495452160"],
    ],
  );
  expect(["3/4", "3/2", "2", "5/2"].map((c) => method.errorConstant(`y(${c})`).text)).toEqual([
    "-1367003/5073430118400",
    "-703/707788800",
    "-631/412876800",
    "-2671/1486356480",
  ]);
  expectRows(
    (value) => method.blockFormula(value),
    [["y(3)", "531/1400, 1053/350, -512/175, 81/28, 9/35, 891/1400, 81/350, 1/50", "-27/2867200"]],
  );
  expect(method.formulas.map((formula) => formula.order)).toEqual(Array(14).fill(8));
});

test("it is weakly unstable at all small steps", () => {
  const { analysis } = method;
  expect(analysis).toMatchObject({ order: 8, periodicity: [], phaseLag: phase(8, "-9/1433600") });
  expectIntervals(analysis.stability, "(1407 - 3 sqrt(85561))/100 .. 10.00642127; 10.10238247 .. 15.00239769");
  expectIntervals([analysis.singularSteps], "23.09337076 .. 34.89927390");
  expectDigits(analysis.atInfinity.spectralRadius, "110.12");
  expect(analysis.warnings).toContain("Oscillations grow for every H² below 5.294756414.");
});

test("runs", () => {
  expectErrors(run(method, ["euler-cauchy", { to: "1.0375" }], "1/320", { digits: 32 }), {
    1.003125: 1.383e-22,
    1.009375: 5.285e-22,
    1.03125: 9.077e-21,
  });
  expectErrors(run(method, ["euler-cauchy", { to: "1.3" }], 0.1), { 1.3: 6.494e-8 });
  expectErrors(run(method, ["forced-growth", { to: "0.045" }], 0.005, { digits: 32 }), {
    0.005: 4.211e-24,
    0.03: 1.012e-22,
    0.04: 2.045e-22,
  });
  expectDigits(run(method, "nonlinear-growth", 0.005).rows.at(-1).y[0], "1.049346460581119");
  expectKepler(method, 2, { "1/24": 1.687e-11 });
});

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
import { expectCharacteristic, expectCrossings } from "./fixtures/polynomials.js";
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

test("the other formulas", () => {
  expectRows(
    (value) => method.formula(value),
    [
      [
        "y(3/4)",
        "329909/46448640, 1464259/10321920, -125471/1088640, 774913/10321920, -941669/46448640, 16889/2580480, -15049/10321920, 43163/278691840",
        "-1367003/5073430118400",
      ],
      [
        "y(3/2)",
        "20341/725760, 23861/40320, -2792/8505, 39343/80640, -8437/181440, 1739/80640, -29/5760, 1187/2177280",
        "-703/707788800",
      ],
      [
        "y(2)",
        "3049/72576, 3599/4032, -4064/8505, 34163/40320, 13333/90720, 2299/40320, -181/20160, 991/1088640",
        "-631/412876800",
      ],
      [
        "y(5/2)",
        "20149/362880, 8087/6720, -5584/8505, 9955/8064, 6367/18144, 4057/13440, 197/20160, 611/1088640",
        "-2671/1486356480",
      ],
      [
        "y'(1/2)",
        "(939729, 16257618, -17537024, 10585755, -2802180, 899559, -199854, 21197)/32659200",
        "-5561/4954521600",
      ],
      [
        "y'(3/4)",
        "(117608847, 2489303394, -1440166912, 1161584685, -321829620, 104563737, -23361102, 2485771)/4180377600",
        "-792157/761014517760",
      ],
      [
        "y'(1)",
        "(927849, 19061838, -6754304, 13321935, -2768700, 880119, -194994, 20657)/32659200",
        "-8111/7431782400",
      ],
      [
        "y'(3/2)",
        "(880689, 20482578, -12621824, 27057915, 4950780, 134919, -70254, 9197)/32659200",
        "-10571/14863564800",
      ],
      [
        "y'(5/2)",
        "(801489, 22167378, -17537024, 31736475, 8671740, 22050279, 5709906, -117043)/32659200",
        "9941/14863564800",
      ],
      [
        "y'(3)",
        "(1434729, 8279118, 24702976, -12701745, 36122820, 1709559, 25517646, 4747697)/32659200",
        "-79279/7431782400",
      ],
    ],
  );
  expectRows((value) => method.blockFormula(value), [["y'(3)", "(41, 216, 0, 27, 272, 27, 216, 41)/280", "-9/716800"]]);
});

test("the characteristic polynomial", () => {
  const a =
    "416179814400 + 49493606400z + 2918737920z^2 + 113420160z^3 + 3263120z^4 + 1395744z^5 - 189837z^6 + 4050z^7";
  const b =
    "-832359628800 + 3646631116800z - 2369608765440z^2 + 534724081920z^3 - 53906907040z^4 + 2620098096z^5 - 58318434z^6 + 446310z^7";
  expectCharacteristic(method, [`${a} + 648z^5 (50z^2 - 1407z + 6048)`, b, a]);
  expectCrossings(method, ["1.096620891", "1.096621345", "4.385701963", "4.396776357"]);
  expect(method.analysis.dissipation).toEqual(phase(9, "-27/5734400"));
});

test("more runs", () => {
  expectErrors(run(method, ["forced-growth", { to: "0.3" }], 0.1), { 0.3: 3.759e-10 });
  expectErrors(run(method, "logarithm", "1/48", { digits: 22 }), { 1: 3.607e-16 });
  const { rows } = run(method, ["nonlinear-growth", { to: "0.03" }], 0.005);
  expectDigits(rows[0].y[0], "1.005138526365308");
  expectDigits(rows[5].y[0], "1.035177921865770");
});

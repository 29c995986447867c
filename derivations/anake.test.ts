// Anake, Felix and Ogundile (2018): weights with the misprints mended; orders, stability and runs recomputed.
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectDigits,
  expectErrors,
  expectExact,
  expectIntervals,
  expectKepler,
  expectRows,
  expectThreeDigits,
  run,
} from "./fixtures/expectations.js";
import methods from "./anake.js";

const [predicted, predictedSix, boundary] = methods;

test("weights and error constants", () => {
  expectCoefficients(boundary, {
    beta0: "-5125533389/3891888000",
    beta1: "21551964191/5902696800",
    beta4: "4641323/714762921600",
    betau: "223234121739010048/20476310398669125",
    betav: "-12331239866368/1004380752375",
    c0: "275/4032",
    c7: "19/6048",
  });
  expectCoefficients(predictedSix, { c0: "317/240", c5: "-3/40" });
  expect(boundary.formula("y(2)").order).toBe(14);
  expectExact(boundary.errorConstant("y(2)"), "-11153219171/1148912238329856000");
  expectRows(
    (value) => boundary.formula(value),
    [
      [
        "y(3/4)",
        "-3826211/70778880, -349231/4423680, 656087/35389440, -1933/368640, 51509/70778880",
        "-27579073/71345111040",
      ],
    ],
  );
  expectExact(boundary.errorConstant("y(-5/8)"), "969182695/3652869685248");
});

test("orders and stability", () => {
  expect(methods.map(({ analysis }) => analysis.order)).toEqual([4, 8, 8]);
  expect(boundary.analysis).toMatchObject({ pStable: false, periodicity: [], stability: [] });
  expectIntervals(predicted.analysis.stability, "0 .. 0.5622145; 12.52988 .. inf");
  expectDigits(predictedSix.analysis.stability[0][0], "26.858");
});

test.each([
  [0, 4.508e-5, 8.276e-3, 1.754e-10],
  [1, 1.562e-5, 2.325e-2, 1.906e-11],
  [2, 1.519e-5, 2.149e-2, 1.928e-11],
])("runs of closure %i", (k, radius, forced, kepler) => {
  const { y } = run(methods[k], ["stiefel-bettis", { to: "40 pi" }], "pi/8").rows.at(-1);
  expectThreeDigits(Math.abs(Math.hypot(...y) - Math.hypot(1, 0.02 * Math.PI)), radius);
  expectErrors(run(methods[k], "forced-5", "pi/16"), { end: forced });
  expectKepler(methods[k], 5, { "1/40": kepler });
});

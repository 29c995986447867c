// Samat, Ismail and Suleiman (2011): both tableaus and all results recomputed exactly; r is √5.
import { order, search, stageOrder } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectDigits,
  expectErrors,
  expectExact,
  expectThreeDigits,
  largestKeplerError,
  phase,
  run,
} from "./fixtures/expectations.js";
import methods from "./samat.js";

const [first, second] = methods;
const surds = (entries) =>
  Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, text.replaceAll("r", " sqrt(5)")]));

test("tableaus", () => {
  for (const method of methods)
    expectCoefficients(
      method,
      surds({ a31: "(3 - r)/12", a32: "(3 + r)/12", a41: "(r - 1)/12", a42: "(11 - r)/12", a43: "1/6" }),
    );
  expectCoefficients(
    first,
    surds({
      c6: "(8023053739 + 832396261r)/10941107478",
      b1: "(7753211633092207 + 314793120796197r)/881021979640152120",
      a54: "(-17845695848266572419056715 - 10553991983927942345986729r)/1475000000000000000000000000",
    }),
  );
  expectCoefficients(
    second,
    surds({
      c5: "(4466 - 50993r)/179817",
      c6: "(1249 + 687r)/364",
      b6: "(209912383167500219780557630192 - 93875647648803054452130073088r)/1565219715214589826772941095385",
      a61: "(-178763609561761622129692505 - 79945439671523403424607549r)/3192635730169426824192",
    }),
  );
  expectDigits(first.coefficients.a65.toNumber(), "-0.1400319721");
  expectDigits(second.coefficients.b6.toNumber(), "3.423989473e-8");
});

test("order, error norm, phase and stability", () => {
  expect(methods.map(({ analysis }) => analysis.order)).toEqual([7, 7]);
  expectExact(second.errorConstant(), "-(288706015 + 498083153 sqrt(5))/138551731718400");
  const norm = (method) => Math.hypot(...method.errorCoefficients().map(({ coefficient }) => coefficient.toNumber()));
  expectDigits(norm(first), "3.739416e-3");
  expectDigits(norm(second), "2.923543e-2");
  expect(first.analysis.phaseLag).toEqual(phase(8, "(-1070498485 + 555412997*sqrt(5))/128459520000000"));
  expect(second.analysis).toMatchObject({
    phaseLag: phase(8, "-13/7257600"),
    dissipation: phase(9, "(-3 + sqrt(5))/2903040"),
    stability: [],
  });
  expectDigits(Math.sqrt(first.analysis.stability[0][1]), "3.340976");
});

test.each([
  [0, 1.425e-3, 1.182e-6, 5.733e-10, 2.029e-8],
  [1, 1.311e-4, 6.776e-8, 3.38e-7, 6.701e-7],
])("runs of method %i", (k, a, b, c, d) => {
  expectErrors(run(methods[k], ["forced-10", { to: "5" }], 0.1), { max: a });
  expectErrors(run(methods[k], "sine", 0.5), { max: b });
  expectErrors(run(methods[k], "circular-orbit", 0.1), { max: c });
  expectThreeDigits(largestKeplerError(methods[k], "1/16"), d);
  expect(run(methods[k], "sine", 0.25).evaluations - run(methods[k], "sine", 0.5).evaluations).toBe(5 * 20);
});

// Table 1 has the eight trees of order 9 that C(2) leaves. P is the norm of their defects, and E that of their coefficients.
test("the minimum of the paper's own objective", async () => {
  const inner = ["c^7", "c^3 A(c^2)", "c^2 A(c^3)", "c A(c^4)", "c A(A(c^2))", "A(c^5)", "A(c A(c^2))", "A(A(c^3))"];
  const trees = inner.map((tree) => `b(${tree})`);
  const least = (objective, c5) =>
    search({
      tableau: { stages: 6, back: 1 },
      given: { c3: "(sqrt(5) - 1)/2", c4: 1, ...c5 },
      require: [order(7), stageOrder(2)],
      bounds: c5 ? {} : { c5: ["-0.7", "-0.4"] },
      objective,
      starts: 40,
      runnersUp: 0,
    });
  expect((await least({ defects: trees })).optimum.c5).toBeCloseTo(-0.570411, 6);
  expect((await least({ trees }, { c5: "-28521/50000" })).score).toBeCloseTo(6.758284e-4, 9);
});

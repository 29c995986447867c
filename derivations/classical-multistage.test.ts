// Expected values are the standard textbook ones for these families.
import { collocation, gauss, lobatto } from "stepsmith";
import { expect, test } from "vitest";
import { byName, expectCoefficients, expectWeights } from "./fixtures/expectations.js";
import methods from "./classical-multistage.js";

const named = (name) => byName(methods, name);

test("Radau IIA", () => {
  expectWeights(named("radau-iia-2").formula("y(1/3)"), "y'", "5/12, -1/12");
  expectWeights(named("radau-iia-3").formula(), "y'", "(16 - sqrt(6))/36, (16 + sqrt(6))/36, 1/9");
  for (const s of [2, 3, 5])
    expect(named(`radau-iia-${s}`).analysis).toMatchObject({ order: 2 * s - 1, aStable: true, lStable: true });
  expect(named("radau-iia-2").analysis.stabilityFunction).toBe("2*(z + 3)/(z^2 - 4*z + 6)");
});

test("s Gauss nodes give order 2s, and s Lobatto nodes 2s - 2", () => {
  for (const s of [4, 6, 8])
    expect(named(`gauss-nystrom-${s}`).analysis).toMatchObject({ order: 2 * s, dissipation: null });
  const firstOrder = (collocate) =>
    collocation({ name: "rk", odeOrder: 1, interpolate: [0], collocate, advance: 1 }).analysis;
  for (const s of [1, 2, 3, 5, 8])
    expect(firstOrder(gauss(s))).toMatchObject({ order: 2 * s, aStable: true, lStable: false });
  for (const s of [2, 4, 8]) expect(firstOrder(lobatto(s)).order).toBe(2 * s - 2);
  expect(named("gauss-nystrom-8").analysis.limits.join()).toContain("isolated roots");
});

test("explicit Numerov", () => {
  expectCoefficients(named("explicit-numerov"), { c3: 1, a31: 0, a32: 1, b1: "1/12", b2: "5/6", b3: "1/12" });
  expect(named("explicit-numerov").analysis).toMatchObject({ order: 4, periodicity: [[0, 12]] });
});

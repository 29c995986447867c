// Ibrahim (2017): which members of the families are P-stable, recomputed.
import { expect, test } from "vitest";
import methods from "./ibrahim.js";

// The card: P-stable exactly when k = 2, μ = 0 and ν0/(2 - s) >= 1/4.
test("which members are P-stable", () => {
  const [two, three] = methods;
  const combined = two.combine({ u: "nu0/(2 - s)", w: "mu/(2 - s)" });
  expect(combined.ranges(["pStable"]).pStable.regions).toMatchObject([
    { over: { from: "1/4", to: null }, below: { text: "0" }, above: { text: "0" } },
    { over: { from: "1/4", to: "1/4" }, below: { text: "0" }, above: { text: "0" } },
  ]);
  // For k = 3 only s = 0 is left, where ρ(ξ) = (ξ - 1)³, so that the method does not converge.
  const { regions } = three.with({ mu: 0 }).ranges(["pStable"]).pStable;
  for (const { below, above, member } of regions)
    expect([below.text, above.text, three.with({ mu: 0, ...member }).analysis.zeroStable]).toEqual(["0", "0", false]);
});

test.each([
  [3, 11 / 9],
  [4, 5 / 2],
  [5, 3.678669],
])("for k = %i it is zero-stable for s < 0 and s > %d", (k, end) => {
  const { zeroStable } = methods[k - 2].with({ mu: 0, nu0: 0 }).analysis.ranges;
  expect(zeroStable).toEqual([
    [null, 0],
    [expect.closeTo(end, 6), null],
  ]);
});

// Orders are the authors'. Norms and intervals are from an independent calculation at 130 digits, but for the norms of
// the Nyström pair, which Dormand, El-Mikkawy and Prince print.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const analysisOf = (name) => JSON.parse(readFileSync(`snapshots/${name}.json`, "utf8")).analysis;

test.each([
  ["rk4", false, 4, undefined, 0.01450458, 2.785294],
  ["dormand-prince-5", false, 5, 4, 0.0003990802, 3.306568],
  ["tsitouras-5", true, 5, 4, 0.000138515, 3.506847],
  ["dormand-prince-8", true, 8, 7, 4.507447e-6, 5.166634],
  ["verner-9", false, 9, 8, 3.490533e-7, 4.476173],
])("%s", (name, isRounded, order, embeddedOrder, norm, end) => {
  const analysis = analysisOf(name);
  const found = analysis.rounded ?? analysis;
  expect([!!analysis.rounded, found.order, found.embeddedOrder]).toEqual([isRounded, order, embeddedOrder]);
  expect(found.errorNorm.y / norm).toBeCloseTo(1, 6);
  expect(analysis.realStability[0][1]).toBeCloseTo(end, 5);
});

test("the Nyström pairs", () => {
  const [six, eight, twelve] = [6, 8, 12].map((order) => analysisOf(`dep-nystrom-${order}`));
  expect([six, eight, twelve.rounded].map(({ order, embeddedOrder }) => [order, embeddedOrder])).toEqual([
    [6, 4],
    [8, 6],
    [12, 10],
  ]);
  expect(Object.values(six.errorNorm).map((norm) => norm.toPrecision(2))).toEqual(["0.000087", "0.000077"]);
});

// Dong and Simos (2017): series as printed where legible; poles, orders and runs recomputed.
import { expect, test } from "vitest";
import {
  expectEnclosures,
  expectErrors,
  expectExact,
  expectIntervals,
  expectKepler,
  expectSeries,
  run,
} from "./fixtures/expectations.js";
import method from "./dong-simos.js";

test("series and values", () => {
  const { a1, a4, b0, b1, b2 } = method.coefficients;
  expectSeries(a1, {
    0: "-2793/26878564",
    8: "-7901/24613731926784",
    10: "-2318230486344757/30660994215770847312384000",
  });
  expectSeries(a4, { 0: -2, 16: "-134317/15752663892725760", 18: "-23669085961481/23085742540911986641305600" });
  expectSeries(b0, { 0: "73205/63882", 10: "-268231049/65515082994473112" });
  expectSeries(b1, { 0: "51911/383292", 12: "-7372668718000121/837933752840079278761297920" });
  expectSeries(b2, { 0: "-19970/95823", 10: "268231049/98272624491709668" });
  expect(method.with({ v: 2 }).coefficients.b2.toDigits(20)).toBe("-0.20839802967913875499");
});

test("order 4, and three singular points within 1e-4", () => {
  const { analysis } = method;
  expect(analysis).toMatchObject({ order: 4, linearOrder: 14, fitted: { localError: { power: 16 } } });
  expectExact(method.errorConstant(), "-113807/15331680");
  expectEnclosures(analysis.fitted.poles, [
    "2.3772756458985",
    "2.37733289825475",
    "4.69921460417461",
    "4.79105921289874",
    "8.34068910566145",
  ]);
  expectEnclosures(analysis.fitted.singular, ["2.37736018500625", "4.74170649605118"]);
  expectIntervals(analysis.periodicity.slice(0, 2), "0 .. 9.84736382635; 9.89225094573 .. 62.8521984386");
});

test("runs", () => {
  expectErrors(run(method, "cosine", "1/4", { frequency: "2", digits: 25 }), { 10: 1.514e-15 });
  expectErrors(run(method.with({ v: 0 }), "cosine", "1/4", { digits: 30 }), { 10: 2.424e-21 });
  expectErrors(run(method, "sixth-power", "1/20", { frequency: "1" }), { 1: 1.613e-5 });
  expectKepler(method, 10, { "1/20": 5.013e-5 }, { frequency: "1" });
});

// Ibrahim (2017): coefficients with the misprints mended; orders, stability and runs recomputed.
import { ansatz, collocation, dissipation, phaseLag } from "stepsmith";
import { expect, test } from "vitest";
import {
  expectCoefficients,
  expectErrors,
  expectExact,
  expectIntervals,
  expectKepler,
  phase,
  run,
} from "./fixtures/expectations.js";
import { expectLocalError } from "./fixtures/polynomials.js";
import methods from "./ibrahim.js";

const [k2, k3, k4, k5] = methods;
const member = (method, s, mu, nu0) => method.with({ s, mu, nu0 });

test("coefficients and constants as functions of s", () => {
  expectCoefficients(k2, { alpha0: 1, beta: "(s - 1)/(s - 2)", W: "1/(s - 2)", nu1: "2 - s - 2 nu0" });
  expectCoefficients(k3, {
    alpha2: "(33 - 30 s)/(12 s - 11)",
    W: "11/((s - 3) (12 s - 11))",
    nu2: "-(s - 1) (s - 3) + 2 mu + 3 nu0",
  });
  expectCoefficients(k4, { beta: "12 (s - 2) (2 s^2 - 8 s + 5)/((s - 4) 5 (14 s^2 - 40 s + 23))" });
  expectExact(k2.errorConstant(), "(6 s - 5)/12");
  expectExact(k4.errorConstant(), "(75 s^3 - 424 s^2 + 698 s - 310)/(75 (14 s^2 - 40 s + 23))");
  expectExact(
    k5.errorConstant(),
    "(411 s^4 - 3945 s^3 + 12875 s^2 - 16325 s + 6302)/(15 (675 s^3 - 3923 s^2 + 6623 s - 3014))",
  );
  expect(k3.analysis.singularWhere).toEqual(["12*s - 11", "s - 3"]);
  expect(() => k3.with({ s: 3 })).toThrow("singular at s = 3");
});

test("the s that cancels the error constant", () => {
  const roots = k3.cancelError("s");
  expect(roots.map(String)).toEqual(["(30 - sqrt(174))/22", "(30 + sqrt(174))/22"]);
  expect(member(k3, roots[0], 0, 0).analysis.zeroStable).toBe(false);
  const best = member(k3, roots[1], 0, "(1638 - 139 sqrt(174))/31944");
  expect(best.analysis.order).toBe(4);
  expectExact(best.errorConstant(), "(179 sqrt(174) - 3144)/121440");
  expectKepler(best, 5, { "1/40": 3.98e-6 });
});

const DISSIPATION = {
  C: phase(3, "1/2"),
  D: phase(7, "1/96800"),
  E: phase(3, "1/684"),
  F: phase(3, "10271/987840"),
  G: phase(5, "5867/29040"),
  I: phase(5, "1553/2791800"),
};

test.each([
  ["A", k2, "5/6", 0, "7/72", 3, "periodicity", "0 .. 6", "-1/480", 9.113e-6],
  ["B", k2, "3/2", 0, "1/8", 2, "periodicity", "0 .. inf", "1/12", 4.283e-2],
  ["C", k2, 3, 1, "1/2", 2, "stability", "0 .. inf", "-19/24", 5.849e-2],
  ["D", k3, "121/72", "-19/3456", "19/5184", 3, "stability", "0 .. 7.1385; 100.861 .. inf", "-613/6652800", 2.836e-5],
  ["E", k3, 1.9, 0.2, 0.2, 3, "stability", "0 .. 1/5; 19/40 .. 1.38736; 57/10 .. inf", "-129869/1559520", 2.188e-5],
  ["F", k3, 4, "16/77", "4922/18865", 3, "stability", "0 .. inf", "728713/23708160", 2.513e-4],
  ["G", k4, 4.5, 1, -0.1, 4, "stability", "0 .. inf", "607/1980", 1.267e-4],
  ["I", k5, 5.5, 0.1, 0.1, 5, "stability", "0 .. 0.0171323; 6.84013 .. inf", undefined, 2.636e-6],
])("member %s", (name, family, s, mu, nu0, proved, kind, intervals, lag, error) => {
  const method = member(family, s, mu, nu0);
  expect(method.analysis).toMatchObject({
    order: proved,
    pStable: name === "B",
    phaseLag: lag ? { constant: lag } : { order: 6 },
    dissipation: DISSIPATION[name] ?? null,
  });
  expectIntervals(method.analysis[kind], intervals);
  expectKepler(method, 5, { "1/40": error });
});

test("the paper's problems", () => {
  expectErrors(run(member(k3, 1.9, 0.2, 0.2), "chirp", 0.01), { 5: 3.975e-5 });
  expectErrors(run(k3, "coupled-nonlinear", 0.01), { 10: 9.576e-8 });
  expectErrors(run(k3, "forced-10", 0.01), { 10: 8.909e-8 });
});

/** (s - 1) ... (s - k), without the factor s - j. */
const product = (k, j = 0) => Array.from({ length: k }, (_, i) => (i + 1 === j ? "" : `(s - ${i + 1})`)).join("");
const [D3, D4, D5] = ["(12s - 11)", "(5 (14s^2 - 40s + 23))", "(675s^3 - 3923s^2 + 6623s - 3014)"];

test("the rest of Table 1", () => {
  expectCoefficients(k3, {
    alpha0: `(11 - 6s)/${D3}`,
    alpha1: `(24s - 33)/${D3}`,
    beta: `(6s^2 - 18s + 11)/((s - 3) ${D3})`,
    nu1: `${product(3, 1)}/2 - mu - 3 nu0`,
    nu3: `${product(3, 3)}/2 - mu - nu0`,
  });
  expectCoefficients(k4, {
    alpha0: `(22s^2 - 104s + 115)/${D4}`,
    alpha1: `-16 (7s^2 - 29s + 25)/${D4}`,
    alpha2: `6 (38s^2 - 136s + 95)/${D4}`,
    alpha3: `-16 (13s^2 - 41s + 25)/${D4}`,
    W: `120/((s - 4) ${D4})`,
    nu1: `-${product(4, 1)}/6 + mu - 4 nu0`,
    nu2: `${product(4, 2)}/2 - 4 mu + 6 nu0`,
    nu3: `-${product(4, 3)}/2 + 5 mu - 4 nu0`,
    nu4: `${product(4, 4)}/6 - 2 mu + nu0`,
  });
  expectCoefficients(k5, {
    alpha0: `-2 (75s^3 - 649s^2 + 1771s - 1507)/${D5}`,
    alpha1: `(915s^3 - 7315s^2 + 17551s - 11782)/${D5}`,
    alpha2: `-4 (585s^3 - 4295s^2 + 9101s - 5069)/${D5}`,
    alpha3: `2 (1605s^3 - 10765s^2 + 20473s - 10138)/${D5}`,
    alpha4: `-2 (1155s^3 - 7145s^2 + 12587s - 5891)/${D5}`,
    beta: `12 (15s^4 - 150s^3 + 510s^2 - 675s + 274)/((s - 5) ${D5})`,
    W: `3288/((s - 5) ${D5})`,
    nu1: `${product(5, 1)}/24 - 11 mu/12 - 5 nu0`,
    nu2: `-${product(5, 2)}/6 + 14 mu/3 + 10 nu0`,
    nu3: `${product(5, 3)}/4 - 19 mu/2 - 10 nu0`,
    nu4: `-${product(5, 4)}/6 + 26 mu/3 + 5 nu0`,
    nu5: `${product(5, 5)}/24 - 35 mu/12 - nu0`,
  });
});

test.each([
  [2, "J y''", "(6s - 5)/12", "/2 - mu - nu0"],
  [3, "J y'''", `(22s^2 - 60s + 33)/(12 ${D3})`, "/6 - mu + nu0"],
  [4, "J y^(4)", `(75s^3 - 424s^2 + 698s - 310)/(15 ${D4})`, "/24 - 11 mu/12 - nu0"],
  [5, "J y^(5)", `(411s^4 - 3945s^3 + 12875s^2 - 16325s + 6302)/(15 ${D5})`, "/120 - 5 mu/6 + nu0"],
])("for k = %i the off-step value adds %s to the local error", (k, term, C, D) => {
  const family = methods[k - 2];
  expectLocalError(family, k + 2, { [`y^(${k + 2})`]: C, [term]: `-(${family.coefficients.W}) (${product(k)}${D})` });
});

test("the parameters that cancel more terms on the test equation", () => {
  const tuned = (family, damping, lag, more) =>
    ansatz({ name: "tuned", family, require: [dissipation(damping), phaseLag(lag)], ...more });
  const free = { parameters: ["s"] };
  expectCoefficients(tuned(k3, 4, 5, free), { mu: "3 s (s - 3)/1210", nu0: "(s - 3) (348s - 605)/7260" });
  expectCoefficients(tuned(k4, 6, 5, free), {
    mu: "s (s - 2) (s - 4)/500",
    nu0: "-(s - 4) (293s^2 - 1336s + 1400)/18000",
  });
  expectCoefficients(tuned(k3, 6, 5), { s: "121/72" });
  const [lower, upper] = ["-", "+"].map((sign) => {
    const s = `((13967 ${sign} 3 sqrt(2553121))/6092)`;
    return member(k4, s, `${s} (${s} - 2) (${s} - 4)/500`, `-(${s} - 4) (293 ${s}^2 - 1336 ${s} + 1400)/18000`)
      .analysis;
  });
  expect(lower.zeroStable).toBe(false);
  expect(upper).toMatchObject({ zeroStable: true, order: 4, phaseLag: { order: 8 } });
});

test("other members of Table 2, and finer steps", () => {
  for (const mu of [0.2376, 238]) expect(member(k4, 4.5, mu, -0.1).analysis.stability).toEqual([[0, null]]);
  expectErrors(run(member(k3, 1.9, 0.2, 0.2), "chirp", 0.001), { 5: 8.939e-9 });
  const numerov = collocation({
    name: "numerov",
    odeOrder: 2,
    interpolate: [-1, 0],
    collocate: "-1(1)1",
    usesDerivatives: false,
  });
  expectErrors(run(numerov, "chirp", 0.01), { 5: 1.289e-6 });
  const series = "0.200179477536 cos(1.01x) + 0.246946143e-3 cos(3.03x) + 0.304014e-6 cos(5.05x) + 0.374e-9 cos(7.07x)";
  expectErrors(run(k3, ["duffing", { exact: [series], to: "100 pi" }], "pi/100"), { end: 1.025e-7 });
});

import { ansatz, collocation, generate } from "stepsmith";
import { integrate } from "stepsmith/runtime";
import { expect, test } from "vitest";
import { Rational } from "../algebra/rational.js";
import { emit, load } from "./emit.js";
import { checkRounding } from "./exact-checks.js";
import { measureOrder } from "./measured-order.js";

const block = (odeOrder, rest = {}) =>
  collocation({
    name: "block",
    odeOrder,
    interpolate: Array.from({ length: odeOrder }, (_, d) => `y${"'".repeat(d)}(0)`),
    collocate: "0(1/3)1",
    ...rest,
  });

test.each([1, 2, 3, 4])("a module for an equation of order %i solves y^(m) = y", (odeOrder) => {
  const problem = { f: (out, x, y) => out.set(y), x0: 0, initial: Array(odeOrder).fill([1]) };
  expect(integrate(generate(block(odeOrder)).module, problem, { to: 1, step: 0.02 }).y[0]).toBeCloseTo(Math.E, 8);
});

test("validation notices a damaged weight, and a double that is one place off", () => {
  const { scheme } = block(2).setting;
  const emitted = emit(scheme);
  const damaged = emitted.definition.replaceAll("0.375 *", "0.37501 *");
  expect(damaged).not.toBe(emitted.definition);
  expect(() => measureOrder(scheme, load({ ...emitted, definition: damaged }))).toThrow(
    "differs from its exact formulas",
  );
  expect(() => checkRounding({ rounded: [{ value: Rational.of(1, 3), literal: "0.33333333333333337" }] })).toThrow(
    "not the nearest",
  );
});

test("a method that does not converge gets no module", () => {
  expect(() => generate(ansatz({ name: "m", formulas: ["y[n+1] = y[n] + 2 h f[n]"] }))).toThrow("not consistent");
  expect(() =>
    generate(ansatz({ name: "m", formulas: ["y[n+2] + 4 y[n+1] - 5 y[n] = h (4 f[n+1] + 2 f[n])"] })),
  ).toThrow("not zero-stable");
});

test("a source stays a comment", () => {
  const { source } = generate(block(1, { source: "A\nthrow 1;\u2028throw 2; */ `${3}`" }));
  expect(
    source
      .slice(0, source.indexOf("import {"))
      .trim()
      .split(/[\n\r\u2028\u2029]/)
      .every((line) => line.startsWith("//")),
  ).toBe(true);
});

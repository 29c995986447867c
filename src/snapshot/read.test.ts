// The fixtures were written by the first release. They must open for good, so never regenerate them.
import { readdirSync, readFileSync } from "node:fs";
import { fromSnapshot, StepsmithError } from "stepsmith";
import { integrate } from "stepsmith/runtime";
import { expect, test } from "vitest";
import { oscillator } from "../runtime/fixtures/problems.js";

const FOLDER = "src/snapshot/fixtures/format-1";
const frozen = (ending) =>
  readdirSync(FOLDER)
    .filter((file) => file.endsWith(ending))
    .map((file) => file.slice(0, -ending.length));
const textOf = (name) => readFileSync(`${FOLDER}/${name}.json`, "utf8");

test.each(frozen(".json"))("the format 1 snapshot %s opens whole", (name) => {
  const { analysis, ...stored } = JSON.parse(textOf(name));
  expect(fromSnapshot(textOf(name)).toJSON()).toMatchObject({ ...stored, analysis: { order: analysis.order } });
});

test.each(frozen(".ts"))("the interface 1 module %s runs", async (name) => {
  const method = (await import(`./fixtures/format-1/${name}.ts`)).default;
  const { y } = integrate(method, oscillator(0, 1), { to: 1, step: 0.01, frequency: method.fitted && 1 });
  expect(y[0]).toBeCloseTo(Math.sin(1), 8);
});

test.each([
  [{ format: 2 }, "format 2"],
  [{ digits: 5 }, "rounded"],
  [{ formulas: [{ defines: "y(1)", terms: { "y(0)": 1 } }] }, "must be text"],
  [{ unknowns: ["y(1)"] }, "1 unknowns, but 8 formulas"],
])("the damage %j is named", (change, message) => {
  const open = () => fromSnapshot({ ...JSON.parse(textOf("joseph-block")), ...change });
  expect(open).toThrow(StepsmithError);
  expect(open).toThrow(message);
});

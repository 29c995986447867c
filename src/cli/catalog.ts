/** The methods that come with the package. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readText } from "../files.js";
import type { MethodDocument } from "../snapshot/document.js";

/** This code lies two folders deep, both as source and as built. */
export const PACKAGE_ROOT = fileURLToPath(new URL("../../", import.meta.url));

export const snapshotPath = (name: string): string => join(PACKAGE_ROOT, "snapshots", `${name}.json`);

export const catalogNames = (): string[] =>
  readdirSync(join(PACKAGE_ROOT, "snapshots"))
    .filter((file) => file.endsWith(".json"))
    .map((file) => file.slice(0, -".json".length))
    .sort();

export const catalogDocuments = (): MethodDocument[] =>
  catalogNames().map((name) => JSON.parse(readText(snapshotPath(name))));

function editDistance(a: string, b: string): number {
  let row = [...b, ""].map((_, j) => j);
  for (const letter of a) {
    const above = row;
    row = [above[0] + 1];
    for (let j = 0; j < b.length; j++)
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + Number(letter !== b[j])));
  }
  return row[b.length];
}

const MOST_TYPOS = 2;

export const similarNames = (typed: string): string[] =>
  catalogNames().filter(
    (name) => (typed.length > 2 && name.includes(typed)) || editDistance(typed.slice(0, 100), name) <= MOST_TYPOS,
  );

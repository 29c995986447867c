import { readdirSync } from "node:fs";

/** The files of a folder, without its tests. */
export const filesIn = (folder: string): string[] =>
  readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith(".test.ts"))
    .map((entry) => `${folder}/${entry.name}`)
    .sort();

/** The files that follow from the derivation scripts. */
import { emit, headerOf } from "../src/codegen/emit.js";
import { generateModule, whyDivergent } from "../src/codegen/generate.js";
import type { Scheme } from "../src/scheme/scheme.js";
import { defaultMember } from "../src/scheme/specialise.js";
import { describe, jsonText } from "../src/snapshot/document.js";
import { filesIn } from "./files-in.js";

/** The runtime carries its own copy of this method, to start the multistep ones. */
const STARTER = "radau-iia-5";

export const derivationScripts = (): string[] => filesIn("derivations");
export const committedFiles = (): string[] => [...filesIn("snapshots"), ...filesIn("src/methods")];

/** Every bundle with a multistep method holds it, so it goes without a driver and without its transform. */
const starterSource = (scheme: Scheme): string =>
  [
    ...headerOf(scheme, []),
    'import type { MethodDefinition } from "./method.js";',
    "",
    `export default ${emit(scheme, { hasTransform: false }).literal} satisfies MethodDefinition;`,
    "",
  ].join("\n");

export function filesFor(scheme: Scheme): [path: string, text: string][] {
  const files: [string, string][] = [[`snapshots/${scheme.name}.json`, jsonText(describe(scheme))]];
  if (!whyDivergent(defaultMember(scheme)))
    files.push([`src/methods/${scheme.name}.ts`, generateModule(scheme, "../runtime/index.js").source]);
  if (scheme.name === STARTER) files.push(["src/runtime/starter.ts", starterSource(scheme)]);
  return files;
}

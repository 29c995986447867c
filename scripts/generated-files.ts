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

/** The runtime cannot import a module, which imports the runtime, so this is the bare definition. */
const starterSource = (scheme: Scheme): string =>
  [
    ...headerOf(scheme, []),
    'import type { Method } from "../modules/method.js";',
    "",
    `export default ${emit(scheme).literal} satisfies Method;`,
    "",
  ].join("\n");

export function filesFor(scheme: Scheme): [path: string, text: string][] {
  const files: [string, string][] = [[`snapshots/${scheme.name}.json`, jsonText(describe(scheme))]];
  if (!whyDivergent(defaultMember(scheme)))
    files.push([`src/methods/${scheme.name}.ts`, generateModule(scheme, "../runtime/index.js").source]);
  if (scheme.name === STARTER) files.push(["src/runtime/multistep/starter-method.ts", starterSource(scheme)]);
  return files;
}

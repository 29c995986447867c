import { join } from "node:path";
import { workDone } from "../algebra/budget.js";
import { GENERATED_MARK } from "../codegen/typescript/source-text.js";
import { generateModule } from "../codegen/generate.js";
import { failure, StepsmithError } from "../errors.js";
import { writeFiles } from "../files.js";
import { describe, jsonText } from "../snapshot/document.js";
import { readSnapshot } from "../snapshot/read.js";
import { budgetPerMethod } from "./allowance.js";
import { loadMethods, type MethodFlags, withoutFrequency } from "./method-source.js";
import { OUR_SNAPSHOT, refuseToReplace } from "./own-files.js";
import { print, warn } from "./terminal.js";

/** A derivation can give longer numbers than may be read. Its module is of use all the same. */
function whyUnreadable(snapshot: string): string | undefined {
  try {
    readSnapshot(snapshot);
    return undefined;
  } catch (error) {
    if (error instanceof StepsmithError) return error.message;
    throw error;
  }
}

/** Methods that pass are written, even if others of the same script fail. */
export async function generate(
  source: string | undefined,
  flags: MethodFlags & { out: string; js?: boolean },
): Promise<void> {
  const files = new Map<string, string>();
  const [notes, faults]: string[][] = [[], []];
  const schemes = (await loadMethods(source, flags)).map(withoutFrequency);
  const counted = budgetPerMethod(schemes.length);
  for (const scheme of schemes) {
    const [module, snapshot] = [flags.js ? "js" : "ts", "json"].map((ending) =>
      join(flags.out, `${scheme.name}.${ending}`),
    );
    const advice = "choose another folder for --out";
    refuseToReplace(module, new RegExp(`^// .*${GENERATED_MARK}`), advice);
    refuseToReplace(snapshot, OUR_SNAPSHOT, advice);
    try {
      const before = workDone();
      const generated = counted(() => generateModule(scheme, "stepsmith/runtime"));
      const text = counted(() => jsonText(describe(scheme)), workDone() - before);
      // A method at isolated nodes is read back from its nodes alone.
      const fault = scheme.linearTwin ? undefined : whyUnreadable(text);
      if (fault) warn([`${snapshot} is past a limit, and will not open: ${fault}`]);
      files.set(module, generated.source).set(snapshot, text);
      notes.push(`Wrote ${module} and ${snapshot}`, ...generated.notes.map((note) => `  ${note}`));
    } catch (error) {
      if (!(error instanceof StepsmithError) || schemes.length === 1) throw error;
      faults.push(error.message);
    }
  }
  writeFiles(files);
  print(notes.map((note) => `${note}\n`).join(""));
  if (faults.length > 0) throw failure(faults.join("\n"));
}

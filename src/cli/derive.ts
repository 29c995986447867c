import { analyse } from "../analysis/analyse.js";
import { asText } from "../report/as-text.js";
import { derivationBlocks } from "../report/derivation.js";
import { describe, jsonText, numberWriter } from "../snapshot/document.js";
import { loadMethods, type MethodFlags, theOnly } from "./method-source.js";
import { print } from "./terminal.js";

interface DeriveFlags extends MethodFlags {
  readonly format: string;
  readonly digits?: number;
  readonly series?: number;
  readonly standalone?: boolean;
}

export async function derive(source: string | undefined, flags: DeriveFlags): Promise<void> {
  const { format, digits, series } = flags;
  const methods = await loadMethods(source, flags);
  if (format === "json") {
    const { scheme, frequency } = theOnly(methods);
    return print(jsonText(describe(scheme, { digits, frequency })));
  }
  const blocks = methods.flatMap(({ scheme, frequency }) => {
    const analysis = analyse(scheme, { show: numberWriter({ digits, frequency }), frequency });
    return derivationBlocks(scheme, analysis, { digits, frequency, series, isTypeset: format === "latex" });
  });
  print(
    format === "latex" ? (await import("../report/as-latex.js")).asLatex(blocks, flags.standalone) : asText(blocks),
  );
}

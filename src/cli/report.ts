import { join } from "node:path";
import { analyse } from "../analysis/analyse.js";
import { badInput } from "../errors.js";
import { writeFiles } from "../files.js";
import { asHtml } from "../report/as-html.js";
import { derivationBlocks } from "../report/derivation.js";
import { figureBlocks } from "../report/figures.js";
import { numberWriter } from "../snapshot/document.js";
import { loadMethods, type MethodFlags, theOnly } from "./method-source.js";
import { print } from "./terminal.js";

export async function report(
  source: string | undefined,
  flags: MethodFlags & { out: string; figures?: string },
): Promise<void> {
  if (!/\.html?$/i.test(flags.out)) throw badInput(`--out must name an .html file, not ${flags.out}`);
  const { scheme, frequency } = theOnly(await loadMethods(source, flags));
  const analysis = analyse(scheme, { show: numberWriter({ frequency }), frequency });
  const blocks = [
    ...derivationBlocks(scheme, analysis, { frequency, isTypeset: true }),
    ...figureBlocks(scheme, frequency ? analyse(scheme) : analysis),
  ];
  const files = new Map([[flags.out, asHtml(scheme.name, blocks)]]);
  for (const block of blocks)
    if (block.kind === "figure" && flags.figures !== undefined)
      files.set(join(flags.figures, `${scheme.name}-${block.name}.svg`), block.svg);
  writeFiles(files);
  print([...files.keys()].map((path) => `Wrote ${path}\n`).join(""));
}

/** docs/catalog.md, from the snapshots. */
import { analyse } from "../src/analysis/analyse.js";
import type { Analysis } from "../src/analysis/findings.js";
import { FEWEST_DIGITS } from "../src/analysis/interval-ends.js";
import { fromSnapshot } from "../src/api/derivations.js";
import { groupBy } from "../src/collections.js";
import { equationText } from "../src/report/derivation.js";
import { intervalsText, labelled } from "../src/report/properties.js";
import { defaultMember } from "../src/scheme/specialise.js";
import type { MethodDocument } from "../src/snapshot/document.js";
import { readSnapshot } from "../src/snapshot/read.js";
import { PUBLISHED } from "./published.js";

const INTRODUCTION = `# Catalog

Written by \`npm run regenerate\`. Orders and intervals are proved, unless they say otherwise; \`stepsmith derive NAME\` gives the details.

The order is the global one on nonlinear problems. A higher order on unforced linear problems with constant coefficients
stands in brackets. Intervals are in H² = (ωh)² for y'' = -ω²y, and in -λh for y' = λy. A family shows its default member,
and a fitted method its limit v = 0. Where the paper states something else, that stands beside what is computed.
`;

function stabilityText(analysis: Analysis): string {
  if (analysis.pStable || analysis.aStable)
    return analysis.pStable ? "P-stable" : analysis.lStable ? "L-stable" : "A-stable";
  if (analysis.stabilityAngle !== undefined) return `A(${analysis.stabilityAngle}°)-stable, with the angle measured`;
  const kinds = [
    ["periodicity", "periodic"],
    ["stability", "damped"],
    ["realStability", "stable"],
  ] as const;
  const parts = kinds
    .filter(([kind]) => analysis[kind]?.length)
    .map(([kind, word]) => `${word} on ${labelled(analysis, kind, intervalsText(analysis, kind, FEWEST_DIGITS))}`);
  return parts.join("; ") || (kinds.some(([kind]) => analysis[kind]) ? "no stable interval" : "");
}

function row(snapshot: string, files: ReadonlyMap<string, string>): string {
  const document: MethodDocument = JSON.parse(snapshot);
  const { name, parameters } = document;
  const analysis = parameters ? analyse(defaultMember(readSnapshot(snapshot))) : document.analysis;
  const { order, linearOrder, fitted, rounded, embeddedOrder } = analysis;
  const remarks = [
    parameters && `family in ${parameters.join(", ")}`,
    fitted && "fitted",
    !files.has(`src/methods/${name}.ts`) && "no module",
  ];
  const published = PUBLISHED.find(({ methods }) => methods.test(name));
  const cells = [
    [`\`${name}\``, ...remarks.filter(Boolean)].join("; "),
    equationText(document),
    (rounded
      ? `${rounded.order}, measured to ${rounded.digits} digits`
      : `${order ?? ""}${linearOrder !== undefined && linearOrder !== order ? ` (${linearOrder})` : ""}`) +
      (embeddedOrder === undefined ? "" : `; embedded ${rounded?.embeddedOrder ?? embeddedOrder}`),
    analysis.zeroStable === false && document.equation !== "inverse" ? "not zero-stable" : stabilityText(analysis),
    published?.states ?? "",
    published?.computed?.(fromSnapshot(snapshot), analysis) ??
      (published?.open ? `Not computed: ${published.open}.` : ""),
  ];
  return `| ${cells.join(" | ")} |`;
}

/** `files` maps the paths of the snapshots and modules to their texts. */
export function catalogPage(files: ReadonlyMap<string, string>): string {
  const snapshots = [...files.keys()]
    .filter((path) => path.startsWith("snapshots/"))
    .sort()
    .map((path) => files.get(path) ?? "");
  const sections = [...groupBy(snapshots, (text): string => JSON.parse(text).source ?? "Classical methods")].map(
    ([source, own]) =>
      [
        `## ${source}`,
        "",
        "| Method | For | Order | Stability | The paper states | Computed beside it |",
        "| --- | --- | --- | --- | --- | --- |",
        ...own.map((text) => row(text, files)),
        "",
      ].join("\n"),
  );
  return [INTRODUCTION, ...sections].join("\n");
}

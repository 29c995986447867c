import { memoized, uniqueBy } from "../collections.js";
import { valuesIn } from "./formula.js";
import { allFormulas, parametersOf, type Scheme } from "./scheme.js";
import { compareNodes, nodeText, type Value } from "./value.js";

/** A node whose text is longer would bury the formulas that it stands in. */
const LONGEST_NODE = 24;

export interface ShortNames {
  /** The abbreviated nodes. */
  readonly legend: readonly { readonly alias: string; readonly value: Value }[];
  /** The node and label of a value, as in "c2" or "1;hat". */
  stage(value: Value): string;
  name(value: Value): string;
}

/** Names for people to read, in which long nodes become c1, c2, ... */
export const shortNames = memoized((scheme: Scheme): ShortNames => {
  const taken = [...parametersOf(scheme), ...scheme.coefficients.keys()];
  const letter = ["c", "t", "node"].find((stem) => !taken.some((name) => new RegExp(`^${stem}\\d`).test(name)));
  const bare = ({ stage }: Value): string => stage.split(";")[0];
  const legend = uniqueBy(allFormulas(scheme).flatMap(valuesIn), bare)
    .filter((value) => nodeText(value.node).length > LONGEST_NODE || bare(value).includes("root("))
    .sort((a, b) => compareNodes(a.node, b.node))
    .map((value, k) => ({ alias: `${letter}${k + 1}`, value }));
  const stage = (value: Value): string =>
    value.stage.replace(bare(value), legend.find((entry) => bare(entry.value) === bare(value))?.alias ?? bare(value));
  return { legend, stage, name: (value) => `y${"'".repeat(value.derivative)}(${stage(value)})` };
});

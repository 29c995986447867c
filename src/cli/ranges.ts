import { withBudget } from "../algebra/budget.js";
import { readProperties } from "../analysis/families/questions.js";
import { solveFor } from "../analysis/families/solve.js";
import { splitList } from "../expression/parser.js";
import { asText } from "../report/as-text.js";
import { familyBlocks } from "../report/family.js";
import { loadMethods, type MethodFlags, theOnly } from "./method-source.js";
import { print } from "./terminal.js";

interface RangesFlags extends MethodFlags {
  readonly property?: string;
  readonly format: string;
}

export async function ranges(source: string | undefined, flags: RangesFlags): Promise<void> {
  const { scheme } = theOnly(await loadMethods(source, flags));
  const properties = readProperties(scheme, flags.property === undefined ? undefined : splitList(flags.property));
  const found = properties.map((property) => ({ property, ...solveFor(scheme, property) }));
  if (flags.format === "json")
    return print(
      `${JSON.stringify(Object.fromEntries(found.map(({ property, solutions }) => [property, solutions])), undefined, 2)}\n`,
    );
  print(withBudget(() => asText(found.flatMap(({ property, solutions }) => familyBlocks(property, solutions)))));
}

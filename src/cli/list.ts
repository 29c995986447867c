import { type MethodClass, orderConditions } from "../derive/tableau.js";
import { PROBLEMS } from "../problems/named.js";
import { asText } from "../report/as-text.js";
import { equationText } from "../report/derivation.js";
import { jsonText } from "../snapshot/document.js";
import { catalogDocuments } from "./catalog.js";
import { print } from "./terminal.js";

function show<T>(format: string, items: readonly T[], header: readonly string[], row: (item: T) => string[]): void {
  print(format === "json" ? jsonText(items) : asText([{ kind: "table", header, rows: items.map(row) }]));
}

export function list({ problems, format }: { problems?: boolean; format: string }): void {
  if (problems) {
    const all = Object.entries(PROBLEMS).map(([name, problem]) => ({ name, ...problem }));
    return show(format, all, ["problem", "interval", "equation"], ({ name, from, to, ode }) => [
      name,
      `[${from}, ${to}]`,
      ode.join("; "),
    ]);
  }
  const methods = catalogDocuments().map(({ name, source, odeOrder, equation, parameters, analysis }) => ({
    name,
    source,
    odeOrder,
    equation,
    order: analysis.rounded?.order ?? analysis.order,
    rounded: analysis.rounded !== undefined,
    fitted: analysis.fitted !== undefined,
    parameters,
  }));
  show(format, methods, ["method", "for", "order", "source"], (method) => [
    method.name,
    equationText(method),
    `${method.order ?? ""}${method.rounded ? " (measured)" : ""}`,
    method.source ?? "classical",
  ]);
}

export function conditions({ format, order, odeOrder, back }: MethodClass & { order: number; format: string }): void {
  show(
    format,
    orderConditions({ order, odeOrder, back }),
    ["tree order", "weight", "value"],
    ({ treeOrder, weight, value }) => [`${treeOrder}`, weight, value],
  );
}

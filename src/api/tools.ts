/** What `stepsmith check` and `stepsmith generate` do, for programs. */
import { withBudget } from "../algebra/budget.js";
import { type CheckDocument, type CheckOptions, checkTexts } from "../check/check.js";
import { generateModule } from "../codegen/generate.js";
import { checkOptions } from "../derive/common-options.js";
import { badInput } from "../errors.js";
import type { MethodModule } from "../runtime/index.js";
import type { Method } from "./method.js";
import { asMethod } from "./other-copy.js";
import { applySettings } from "./settings.js";

/** The true order of printed formulas, their likely misprints, and a verdict on each claim. */
export function check(formulas: string | readonly string[], options: CheckOptions = {}): CheckDocument {
  checkOptions("check", options, ["odeOrder", "inverse", "special", "set", "claims"]);
  const texts = [formulas].flat();
  if (!texts.every((text) => typeof text === "string")) throw badInput("check() takes formulas as text");
  if (![options.claims ?? []].flat().every((claim) => typeof claim === "string"))
    throw badInput("claims are given as text");
  return withBudget(() => checkTexts(texts, options, applySettings).document);
}

/** A validated module: its source to save, and the same code loaded, for `integrate`. */
export function generate(method: Method): { source: string; module: MethodModule } {
  const setting = asMethod(method)?.setting;
  if (!setting) throw badInput("generate() takes a method, from collocation() or ansatz()");
  if (setting.frequency) throw badInput("a module serves every v, so generate it from the method without v");
  const { source, module } = withBudget(() => generateModule(setting.scheme, "stepsmith/runtime"));
  return { source, module };
}

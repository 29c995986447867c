/** From METHOD, or from the flags that describe one inline, to its scheme. */
import { existsSync } from "node:fs";
import { join, parse } from "node:path";
import { pathToFileURL } from "node:url";
import { withBudget } from "../algebra/budget.js";
import { FREQUENCY } from "../algebra/frequency.js";
import type { Setting } from "../api/settings.js";
import { deriveByCollocation } from "../derive/collocation.js";
import { badInput, within } from "../errors.js";
import { splitList } from "../expression/parser.js";
import { readText } from "../files.js";
import type { Runnable } from "../problems/solve.js";
import { isFitted, parametersOf } from "../scheme/scheme.js";
import { readSnapshot } from "../snapshot/read.js";
import { budgetPerMethod } from "./allowance.js";
import { catalogNames, PACKAGE_ROOT, similarNames, snapshotPath } from "./catalog.js";

export interface MethodFlags {
  readonly odeOrder?: number;
  readonly interpolate?: string;
  readonly collocate?: string;
  readonly evaluate?: string;
  readonly advance?: string;
  readonly basis?: string;
  readonly special?: boolean;
  readonly name?: string;
  readonly set?: readonly string[];
}

const INLINE_KEYS = ["odeOrder", "interpolate", "collocate", "evaluate", "advance", "basis", "special"] as const;

function inline(flags: MethodFlags): Setting {
  const { odeOrder, interpolate, collocate, evaluate, advance, basis, special, name = "custom" } = flags;
  if (odeOrder === undefined || interpolate === undefined || collocate === undefined)
    throw badInput(
      "give a method: a catalog name, a script, a snapshot or a tableau; or --ode-order, --interpolate and --collocate",
    );
  return {
    scheme: deriveByCollocation({
      name,
      odeOrder,
      interpolate,
      collocate,
      evaluate,
      advance,
      basis,
      usesDerivatives: !special,
    }),
  };
}

const nameFromPath = (path: string): string | undefined => /[a-zA-Z\d][\w.-]{0,99}/.exec(parse(path).name)?.[0];

async function stored(source: string): Promise<Setting[]> {
  if (catalogNames().includes(source)) return [{ scheme: readSnapshot(readText(snapshotPath(source))) }];
  if (/\.[cm]?[jt]s$/i.test(source)) {
    const { loadScript } = await import("./script-loader.js");
    return (await loadScript(source)).map((method) => method.setting);
  }
  if (existsSync(source) || /[./\\]|^-$/.test(source)) {
    const text = readText(source);
    return [{ scheme: within(source, () => readSnapshot(text, nameFromPath(source))) }];
  }
  const similar = [
    ...["ts", "js", "json"].map((ending) => `${source}.${ending}`).filter(existsSync),
    ...similarNames(source),
  ].slice(0, 4);
  throw badInput(
    `there is no method or file ${source}; ${similar.length > 0 ? `did you mean ${similar.join(" or ")}?` : "see stepsmith list"}`,
  );
}

export function readSettings(lists: readonly string[]): Record<string, string> {
  const values = new Map<string, string>();
  for (const item of lists.flatMap(splitList)) {
    const [, name, value] = /^([a-zA-Z]\w*)\s*=(.+)$/.exec(item) ?? [];
    if (!name) throw badInput(`--set takes values such as a=1/2,b=0.5, and "${item}" is not one`);
    if (values.has(name)) throw badInput(`--set gives ${name} twice`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

/** A script may hold several, among which --name picks. */
export async function loadMethods(source: string | undefined, flags: MethodFlags): Promise<Setting[]> {
  if (source !== undefined && INLINE_KEYS.some((key) => flags[key] !== undefined))
    throw badInput(`give either ${source} or the flags that describe a method, not both`);
  const all = source === undefined ? [withBudget(() => inline(flags))] : await stored(source);
  const picked = all.filter(({ scheme }) => flags.name === undefined || scheme.name === flags.name);
  if (picked.length === 0) throw badInput(`${source} holds no method ${flags.name}, but ${namesIn(all)}`);
  if (!flags.set) return picked;
  const { applySettings } = await import("../api/settings.js");
  const values = readSettings(flags.set);
  return picked.map((setting) => budgetPerMethod(picked.length)(() => applySettings(setting, values)));
}

/** Each method takes those values of --set that are its own. */
export async function loadSeveral(sources: readonly string[], flags: MethodFlags): Promise<Runnable[]> {
  const { applySettings } = await import("../api/settings.js");
  const values = Object.entries(readSettings(flags.set ?? []));
  const unused = new Set(values.map(([name]) => name));
  const methods: Runnable[] = [];
  for (const source of sources) {
    for (const setting of await loadMethods(source, {})) {
      const own = values.filter(
        ([name]) => parametersOf(setting.scheme).includes(name) || (name === FREQUENCY && isFitted(setting.scheme)),
      );
      for (const [name] of own) unused.delete(name);
      methods.push(
        await runnable(
          withBudget(() => applySettings(setting, Object.fromEntries(own))),
          source,
          own.length > 0 ? flags : {},
        ),
      );
    }
  }
  if (unused.size > 0) throw badInput(`none of the methods has a parameter ${[...unused].join(" or ")}`);
  return methods;
}

const namesIn = (settings: readonly Setting[]): string => settings.map(({ scheme }) => scheme.name).join(", ");

export function theOnly(settings: readonly Setting[]): Setting {
  if (settings.length > 1)
    throw badInput(`the script holds several methods; pick one with --name: ${namesIn(settings)}`);
  return settings[0];
}

export function withoutFrequency({ scheme, frequency }: Setting): Setting["scheme"] {
  if (frequency)
    throw badInput("here v follows from the frequency and the step, so --set can give only v=0, the classical limit");
  return scheme;
}

/** A catalog method comes with its module. */
export async function runnable(setting: Setting, source: string | undefined, flags: MethodFlags): Promise<Runnable> {
  const scheme = withoutFrequency(setting);
  const path = join(PACKAGE_ROOT, "dist", "methods", `${scheme.name}.js`);
  const isShipped = source === scheme.name && !flags.set && existsSync(path);
  return { scheme, module: isShipped ? (await import(pathToFileURL(path).href)).default : undefined };
}

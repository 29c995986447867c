/** Ranges and regions in words. */
import { isReal } from "../../algebra/exact.js";
import { toNumber } from "../../algebra/real.js";
import { readExact } from "../../expression/exact-value.js";
import { roundedText } from "../interval-ends.js";
import type { ExactRange, Region } from "./findings.js";

const LONGEST_EXACT = 24;

/** A long exact number as its first digits. The JSON has it whole. */
export function shortText(text: string): string {
  const value =
    text.length > LONGEST_EXACT && /^[\d\s()/*+^,x-]*$/.test(text.replace(/root|sqrt/g, "")) && !/^real/.test(text)
      ? readExact(text)
      : undefined;
  return value && isReal(value) ? `${roundedText(toNumber(value))}…` : text;
}

function between(name: string, from: string | null, hasFrom: boolean, to: string | null, hasTo: boolean): string {
  const [lower, upper] = [from, to].map((end) => end && shortText(end));
  if (from !== null && from === to) return `${name} = ${lower}`;
  if (upper === null) return lower === null ? `every ${name}` : `${name} ${hasFrom ? ">=" : ">"} ${lower}`;
  return `${lower === null ? "" : `${lower} ${hasFrom ? "<=" : "<"} `}${name} ${hasTo ? "<=" : "<"} ${upper}`;
}

const rangeText = (name: string, { from, to, includesFrom, includesTo, singularAt }: ExactRange): string =>
  between(name, from, includesFrom, to, includesTo) +
  (singularAt ? ` (singular at ${singularAt.map(shortText).join(", ")})` : "");

export const rangesText = (name: string, ranges: readonly ExactRange[]): string =>
  ranges.map((range) => rangeText(name, range)).join(", or ") || `no ${name}`;

/** Of x, and of y over it. */
export function regionText([x, y]: readonly string[], { over, below, above }: Region): [string, string] {
  const isOpen = [below, above].some((edge) => edge && edge.belongs === undefined);
  const text = between(y, below?.text ?? null, !!below?.belongs, above?.text ?? null, !!above?.belongs);
  return [rangeText(x, over), text + (isOpen ? " (an edge is not decided)" : "")];
}

/** Splits pasted text or a LaTeX source into its equations and claims. */
import { badInput } from "../errors.js";
import { LIMITS } from "../limits.js";

/** In a file that holds these comments, only the text between them is read. */
export const REGION_MARKS = { begin: "stepsmith: begin", end: "stepsmith: end" };

export interface Statement {
  readonly kind: "equation" | "claim";
  readonly text: string;
  /** Where it begins, counted from 1. */
  readonly line: number;
}

const MOST_STATEMENTS = 2000;
const COMMENT = /(?<!\\)[%#]|\/\//;
const CLAIM = /^\s*(?:[%#]+|\/\/)?\s*claims?\s*:(.*)$/i;
const LAYOUT =
  /\\(?:begin|end|label|tag\*?)\s*\{[^{}]*\}|\\(?:q?quad|nonumber|notag|allowdisplaybreaks|[[\],;!])|\{\}|[\s$&\u200b-\u200d\u2060\ufeff]/g;
const LEADING_OPERATOR = /^(?:[-+−–*/=)\]}×·]|\\(?:big[r/]|right|times|cdot))/;
const TRAILING_OPERATOR = /[-+−–*/=×·]$/;

const bare = (text: string): string => text.replace(LAYOUT, "");
const depthOf = (text: string): number => text.replace(/[^([{]/g, "").length - text.replace(/[^)\]}]/g, "").length;

/**
 * A line goes on with the equation before it if that is unfinished: it lacks its "=", ends in an operator, or has a
 * bracket open. So does a line that begins with an operator and has no "=" of its own.
 */
function continues(before: string, line: string): boolean {
  if (depthOf(before) > 0 || TRAILING_OPERATOR.test(before)) return true;
  return LEADING_OPERATOR.test(line) && !(before.includes("=") && line.includes("="));
}

export function statementsIn(text: string): Statement[] {
  const statements: Statement[] = [];
  const hasRegions = text.includes(REGION_MARKS.begin);
  let isInside = !hasRegions;
  text.split(/\r\n?|\n/).forEach((whole, index) => {
    if (whole.includes(REGION_MARKS.begin) || whole.includes(REGION_MARKS.end))
      isInside = whole.includes(REGION_MARKS.begin);
    const claim = CLAIM.exec(whole)?.[1];
    if (!isInside) return;
    if (claim !== undefined) return void statements.push({ kind: "claim", text: claim.trim(), line: index + 1 });
    for (const piece of whole.split(COMMENT)[0].split(/\\\\(?:\[\d[^\]]*\])?/)) {
      const last = statements.at(-1);
      const isOpen = last?.kind === "equation" && depthOf(last.text) > 0;
      if (bare(piece) === "" || (!isOpen && /^(?:[{}]|\(\d+(?:\.\d+)*[a-z]?\))$/.test(bare(piece)))) continue;
      if (last?.kind === "equation" && continues(bare(last.text), bare(piece)))
        statements[statements.length - 1] = { ...last, text: `${last.text} ${piece.trim()}` };
      else statements.push({ kind: "equation", text: piece.trim(), line: index + 1 });
      if (
        statements.length > MOST_STATEMENTS ||
        statements[statements.length - 1].text.length > LIMITS.expressionLength
      )
        throw badInput(`there may be ${MOST_STATEMENTS} equations of up to ${LIMITS.expressionLength} characters`);
    }
  });
  return statements;
}

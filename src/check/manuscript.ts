/** Splits pasted text or a LaTeX source into its equations and claims. */
import { spend } from "../algebra/budget.js";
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
const CLAIM = /^\s*(?:(?:[%#]+|\/\/)\s*)?claims?\s*:(.*)$/i;
const LAYOUT =
  /\\(?:begin|end|label|tag\*?)\s*\{[^{}]*\}|\\(?:q?quad|nonumber|notag|allowdisplaybreaks|[[\],;!])|\{\}|[\s$&\u200b-\u200d\u2060\ufeff]/g;
const LEADING_OPERATOR = /^(?:[-+−–*/=)\]}×·]|\\(?:big[r/]|right|times|cdot))/;
const TRAILING_OPERATOR = /[-+−–*/=×·]$/;

const bare = (text: string): string => text.replace(LAYOUT, "");
const depthOf = (text: string): number => text.replace(/[^([{]/g, "").length - text.replace(/[^)\]}]/g, "").length;

/** What the lines of an equation so far say about the next. */
interface Unfinished {
  readonly depth: number;
  readonly hasEquals: boolean;
  readonly endsInOperator: boolean;
}

const NOTHING: Unfinished = { depth: 0, hasEquals: false, endsInOperator: false };

/** An open bracket or a last operator asks for more. A line that begins with an operator goes on, unless it has an "=" too many. */
function continues({ depth, hasEquals, endsInOperator }: Unfinished, line: string): boolean {
  return depth > 0 || endsInOperator || (LEADING_OPERATOR.test(line) && !(hasEquals && line.includes("=")));
}

const extended = ({ depth, hasEquals }: Unfinished, line: string): Unfinished => ({
  depth: depth + depthOf(line),
  hasEquals: hasEquals || line.includes("="),
  endsInOperator: TRAILING_OPERATOR.test(line),
});

export function statementsIn(text: string): Statement[] {
  const statements: Statement[] = [];
  const add = (statement: Statement): void => {
    if (statements.push(statement) > MOST_STATEMENTS || statement.text.length > LIMITS.expressionLength)
      throw badInput(`there may be ${MOST_STATEMENTS} equations of up to ${LIMITS.expressionLength} characters`);
  };
  const hasRegions = text.includes(REGION_MARKS.begin);
  let open = NOTHING;
  let isInside = !hasRegions;
  spend(text.length);
  text.split(/\r\n?|[\n\u2028\u2029]/).forEach((whole, index) => {
    if (whole === "") return;
    spend(10);
    if (whole.includes(REGION_MARKS.begin) || whole.includes(REGION_MARKS.end))
      isInside = whole.includes(REGION_MARKS.begin);
    const claim = CLAIM.exec(whole)?.[1];
    if (!isInside) return;
    if (claim !== undefined) return add({ kind: "claim", text: claim.trim(), line: index + 1 });
    for (const piece of whole.split(COMMENT)[0].split(/\\\\(?:\[\d[^\]]{0,40}\])?/)) {
      const [last, line] = [statements.at(-1), bare(piece)];
      if (line === "" || (open.depth <= 0 && /^(?:[{}]|\(\d+(?:\.\d+)*[a-z]?\))$/.test(line))) continue;
      const isSequel = last?.kind === "equation" && continues(open, line);
      if (isSequel) statements.pop();
      add(
        isSequel
          ? { ...last, text: `${last.text} ${piece.trim()}` }
          : { kind: "equation", text: piece.trim(), line: index + 1 },
      );
      open = extended(isSequel ? open : NOTHING, line);
    }
  });
  return statements;
}

/** In "(11) y_{n+2} = ...", the bracket is the equation's number or a factor. The formula itself tells which. */
import { add, div, integer, isZero, mul, raise, ZERO } from "../algebra/exact.js";
import { factorial } from "../algebra/integers.js";
import { range } from "../collections.js";
import { after, textOf } from "../expression/brackets.js";
import type { TypedTerm } from "../expression/formula.js";
import { type Equation, faultIn, type Reading } from "./equation.js";
import { isFromOde, signed } from "./terms.js";

export function withLeadApart(equation: Equation): Equation {
  const { tokens } = equation;
  const end = after(tokens, 0);
  const lead = tokens.slice(0, end);
  if (!/^\(\d+(?:\.\d+)?[a-e]?\)$/.test(textOf(lead)) || "*/^=".includes(tokens[end]?.text ?? "")) return equation;
  const isSurelyNumber = tokens[end].kind === "number" || "+-".includes(tokens[end].text);
  return { ...equation, tokens: tokens.slice(end), lead: isSurelyNumber ? undefined : lead };
}

const MOMENTS = 4;

/** For how many of y = 1, x, x², ... the formula holds, taking each power of h to go with that derivative. */
function consistency(terms: readonly TypedTerm[]): number {
  const lowest = Math.min(...terms.map((term) => term.power));
  const holds = (q: number): boolean =>
    isZero(
      terms.reduce((total, term) => {
        const degree = q - term.power + lowest;
        return degree < 0
          ? total
          : add(total, mul(signed(term), div(raise(term.node, degree), integer(factorial(degree)))));
      }, ZERO),
    );
  return terms.every(isFromOde) ? 0 : (range(MOMENTS).find((q) => !holds(q)) ?? MOMENTS);
}

/** The terms by the more consistent reading. If neither is consistent at all, the bracket is a number. */
export function readWithLead(
  equation: Equation,
  read: (equation: Equation) => TypedTerm[],
  reading: Reading,
): TypedTerm[] {
  const { lead, tokens } = equation;
  const without = read(equation);
  if (!lead || textOf(lead) === "(1)") return without;
  const withFactor = read({ ...equation, tokens: [...lead, ...tokens] });
  const [asNumber, asFactor] = [without, withFactor].map(consistency);
  const isTied = asNumber === asFactor && asNumber > 0;
  if (isTied && tokens[0].spaced)
    throw faultIn(
      equation,
      lead[0],
      `${textOf(lead)} could be the equation's number or a factor; remove it, or write * after it`,
    );
  const isFactor = isTied || asFactor > asNumber;
  reading.set(textOf(lead), isFactor ? "a factor" : "the equation's number");
  return isFactor ? withFactor : without;
}

/** Values for the parameters of a family, and for the v of a fitted method. */
import { FREQUENCY } from "../algebra/frequency.js";
import { Rational } from "../algebra/rational.js";
import { compare, type Real, reals } from "../algebra/real.js";
import { type Assignment, isReal } from "../algebra/exact.js";
import { schemePoles } from "../analysis/fitted-stability.js";
import { entriesOf, readAssignment, type Values } from "../derive/common-options.js";
import { badInput, within } from "../errors.js";
import { decimals } from "../expression/decimals.js";
import { NO_PARAMETERS, numberText, readExact } from "../expression/exact-value.js";
import { evaluateConstant } from "../expression/typed-function.js";
import { LIMITS } from "../limits.js";
import { isFitted, parametersOf, type Scheme } from "../scheme/scheme.js";
import { classicalScheme, withParameters } from "../scheme/specialise.js";

export interface Setting {
  readonly scheme: Scheme;
  readonly frequency?: Real;
  /** The values that made it a member of its family. */
  readonly chosen?: Assignment;
}

/** The series for cos v take about v terms. */
const LARGEST_V = 1000;

/** A multiple of π is rounded, but well past the digits that can be asked for. */
function readFrequency(text: string): Real {
  if (!/pi|π/.test(text)) return [readExact(text, NO_PARAMETERS)].filter(isReal)[0];
  return Rational.fromDecimal(evaluateConstant(text, decimals(LIMITS.digits + 10)).toFixed());
}

export function applySettings(setting: Setting, values: Values): Setting {
  const member = memberOf(setting, values);
  const isLimit = isFitted(setting.scheme) && !isFitted(member.scheme) && FREQUENCY in values;
  const own = entriesOf("the values", values).flatMap(([name]) => {
    const value = name === FREQUENCY && isLimit ? reals.zero : member.scheme.coefficients.get(name);
    return value ? [[name, value] as const] : [];
  });
  return { ...member, chosen: new Map([...(setting.chosen ?? []), ...own]) };
}

function memberOf({ scheme, frequency }: Setting, values: Values): Setting {
  const { [FREQUENCY]: given, ...others } = Object.fromEntries(entriesOf("the values", values));
  if (given === undefined || !isFitted(scheme))
    return { scheme: withParameters(scheme, readAssignment(values)), frequency };
  const member = withParameters(scheme, readAssignment(others));
  const v = within(FREQUENCY, () => readFrequency(numberText(given)));
  if (reals.isZero(v)) return { scheme: classicalScheme(member) };
  const open = parametersOf(member);
  if (open.length > 0) throw badInput(`give values for ${open.join(", ")} as well as for v`);
  const size = reals.sign(v) < 0 ? reals.neg(v) : v;
  if (compare(size, Rational.of(LARGEST_V)) > 0) throw badInput(`v is limited to ${LARGEST_V}`);
  if (schemePoles(member).some(({ lower, upper }) => compare(lower, size) <= 0 && compare(size, upper) <= 0))
    throw badInput(`${scheme.name} has a pole at v = ${numberText(given)}`);
  return { scheme: member, frequency: v };
}

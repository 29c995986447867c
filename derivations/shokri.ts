import { ansatz, exactToDegree, type Method } from "stepsmith";

const paper = { source: "A. Shokri, University of Maragheh, 2012", usesDerivatives: false, advance: 1 };

const exponential = (sum: string): string => `y[n+1] = 2 y[n] exp((${sum}) / (2 y[n])) - y[n-1]`;
const linearised = (sum: string): string => `y[n+1] = 2 y[n] + ${sum} - y[n-1]`;

/** The paper has no rule for the off-step values. These are Taylor steps from y[n] and an estimate of y'[n]. */
function member(name: string, update: (sum: string) => string, alpha: string): Method {
  return ansatz({
    ...paper,
    name,
    formulas: [
      update("h^2 f[n] + b h^4 (g[n+alpha] + g[n-alpha])"),
      "h y'[n] = y[n] - y[n-1] + h^2 (w0 f[n] + w1 f[n-1])",
      ...["+", "-"].flatMap((sign) => [
        `y[n${sign}alpha] = y[n] ${sign} alpha h y'[n] + (alpha^2/2) h^2 f[n]`,
        `h y'[n${sign}alpha] = h y'[n] ${sign} alpha h^2 f[n]`,
      ]),
    ],
    given: { b: "1/24", alpha },
    require: [exactToDegree(3, "y'(0)")],
  });
}

export default [
  ...Object.entries({ half: "1/2", sqrt15: "1/sqrt(15)" }).flatMap(([name, alpha]) => [
    member(`shokri-exp-${name}`, exponential, alpha),
    member(`shokri-linearised-${name}`, linearised, alpha),
  ]),
  ansatz({ ...paper, name: "li-wu-exp", formulas: [exponential("h^2 f[n]")] }),
];

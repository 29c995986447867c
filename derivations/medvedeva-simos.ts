import { ansatz, order, phaseFitted, phaseLag } from "stepsmith";

const paper = {
  name: "medvedeva-simos-three-stage",
  source: "M. A. Medvedeva and T. E. Simos, MATCH Commun. Math. Comput. Chem. 81, 2019",
  formulas: [
    "y[n+1;hat] = y[n+1] - h^2 (c1 f[n+1] - c0 f[n] + c1 f[n-1])",
    "y[n+1;tilde] = y[n+1] - h^2 (c3 f[n+1;hat] - c2 f[n] + c3 f[n-1])",
    "y[n+1] + a1 y[n] + y[n-1] = h^2 ((f[n+1;tilde] + f[n-1])/12 + b0 f[n])",
  ],
  require: [phaseFitted({ derivatives: 5 })],
};

/**
 * The paper does not print its companion of linear order 8. This one takes f at half steps: on whole steps alone, both
 * would be Numerov's method where f does not depend on y, and their gap would show no error.
 */
const companion = [
  "y[n+1/2;low] = (y[n] + y[n+1])/2 - h^2 (p f[n] + (1/8 - p) f[n+1])",
  "y[n-1/2;low] = (y[n] + y[n-1])/2 - h^2 (p f[n] + (1/8 - p) f[n-1])",
  "y[n+1] - 2 y[n] + y[n-1] = h^2 (q1 (f[n+1] + f[n-1]) + q0 f[n] + q2 (f[n+1/2;low] + f[n-1/2;low]))",
];
const { coefficients } = ansatz({ name: "companion", formulas: companion, require: [order(2), phaseLag(8)] });

export default [
  ansatz(paper),
  ansatz({ ...paper, name: "medvedeva-simos-pair", embedded: companion, given: coefficients }),
];

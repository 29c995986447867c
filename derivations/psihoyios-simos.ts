import { ansatz, exactOn, exactToDegree } from "stepsmith";

const FITTED_TO = [
  ["x", "x^2", "x^3", "x^4", "cos(w x)", "sin(w x)"],
  ["x", "x^2", "cos(w x)", "sin(w x)", "x cos(w x)", "x sin(w x)"],
];

export default FITTED_TO.map((functions, k) =>
  ansatz({
    name: `psihoyios-simos-adams-${k + 1}`,
    source: "G. Psihoyios and T. E. Simos, 2004",
    formulas: [
      "y[n+1;p] = y[n] + h (a0 f[n] + a1 f[n-1] + a2 f[n-2] + a3 f[n-3] + a4 f[n-4])",
      "y[n+1] = y[n] + h (c0 f[n+1;p] + c1 f[n] + c2 f[n-1] + c3 f[n-2] + c4 f[n-3] + c5 f[n-4])",
    ],
    // The predictor is classical; the pair is fitted as a whole.
    require: [exactToDegree(5, "y[n+1;p]"), exactOn(functions)],
  }),
);

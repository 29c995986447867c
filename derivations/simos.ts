import { ansatz, phaseFitted } from "stepsmith";

export default ["-1/10", "-9/20"].map((c1, k) =>
  ansatz({
    name: `simos-four-step-${k + 1}`,
    source: "T. E. Simos, 2014",
    formulas: ["y[n+2] + c1 (y[n+1] + y[n-1]) + c0 y[n] + y[n-2] = h^2 (b1 (f[n+1] + f[n-1]) + b0 f[n])"],
    given: { c1, c0: "-2 - 2 c1" },
    require: [phaseFitted({ derivatives: 1 })],
  }),
);

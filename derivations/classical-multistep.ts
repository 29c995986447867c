import { ansatz, collocation, exactOn, predictorCorrector } from "stepsmith";

const back = (count: number): number[] => Array.from({ length: count }, (_, k) => k + 1 - count);

// Each is named by its number of steps.
const adamsBashforth = [1, 2, 3, 4, 5].map((k) =>
  collocation({ name: `adams-bashforth-${k}`, odeOrder: 1, interpolate: [0], collocate: back(k) }),
);
const adamsMoulton = [1, 2, 3, 4, 5].map((k) =>
  collocation({ name: `adams-moulton-${k}`, odeOrder: 1, interpolate: [0], collocate: [...back(k), 1] }),
);
const bdf = [1, 2, 3, 4, 5, 6, 7].map((k) =>
  collocation({ name: `bdf-${k}`, odeOrder: 1, interpolate: back(k), collocate: [1] }),
);

const twoStep = (name: string, collocate: number[]): ReturnType<typeof collocation> =>
  collocation({ name, odeOrder: 2, usesDerivatives: false, interpolate: [-1, 0], collocate });

export default [
  ...adamsBashforth,
  ...adamsMoulton,
  ...bdf,
  predictorCorrector({ name: "adams-pece-5", predictor: adamsBashforth[4], corrector: adamsMoulton[4], mode: "PECE" }),
  twoStep("stormer", [0]),
  ...[3, 4, 5, 6].map((k) => twoStep(`stormer-${k}`, back(k))),
  twoStep("numerov", [-1, 0, 1]),
  ...[4, 5].map((k) => twoStep(`cowell-${k}`, [...back(k), 1])),
  ansatz({
    name: "fitted-numerov",
    formulas: ["y[n+1] - 2 y[n] + y[n-1] = h^2 (b1 f[n+1] + b0 f[n] + b1 f[n-1])"],
    require: [exactOn(["x^2", "cos(w x)"])],
  }),
];

import { ansatz, collocation, gauss, order, radau, stageOrder } from "stepsmith";

// Each is named by its number of stages.
export default [
  ansatz({ name: "explicit-numerov", tableau: { stages: 3, back: 1 }, require: [order(4), stageOrder(2)] }),
  ...[2, 3, 5].map((s) => collocation({ name: `radau-iia-${s}`, odeOrder: 1, interpolate: [0], collocate: radau(s) })),
  ...[4, 6, 8].map((s) =>
    collocation({ name: `gauss-nystrom-${s}`, odeOrder: 2, interpolate: ["y(0)", "y'(0)"], collocate: gauss(s) }),
  ),
];

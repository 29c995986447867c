import { ansatz, dissipation, order, phaseLag, stageOrder } from "stepsmith";

const source = "S. Z. Ahmad, F. Ismail, N. Senu and M. Suleiman, 2013";
const tableau = { stages: 3, back: 1, shape: "singly-diagonal" } as const;
const periodic = [stageOrder(1), dissipation("none"), phaseLag(6)];

export default [
  ansatz({ name: "sihm3-4", source, tableau, given: { c3: "9/10" }, require: [order(3), ...periodic] }),
  ansatz({ name: "sihm3-5", source, tableau, require: [order(4), ...periodic] }),
  ansatz({
    name: "sihm4-5",
    source,
    tableau: { ...tableau, stages: 4 },
    given: { c3: 1, c4: 1, gamma: "1/81", b3: "23/324" },
    require: [order(4), stageOrder(1), phaseLag(8)],
  }),
];

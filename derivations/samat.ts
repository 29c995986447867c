import { ansatz, order, stageOrder, treeCondition } from "stepsmith";

const paper = { source: "F. Samat, F. Ismail and M. Suleiman, 2011", tableau: { stages: 6, back: 1 } };
const given = { c3: "(sqrt(5) - 1)/2", c4: 1 };
const seventh = [order(7), stageOrder(2)];

export default [
  ansatz({ ...paper, name: "ehm7-8-7", given: { ...given, c5: "-28521/50000" }, require: seventh }),
  // b A³ c = 0 removes the H^8 term of the dissipation.
  ansatz({ ...paper, name: "ehm7-8-9", given, require: [...seventh, treeCondition("b(A(A(A(c))))")] }),
];

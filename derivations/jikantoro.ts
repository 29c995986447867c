import { ansatz, order, stageOrder, treeCondition } from "stepsmith";

export default ansatz({
  name: "thhm4",
  source: "Y. D. Jikantoro, I. Musa, A. Y. Badeggi, A. I. Ma'ali and A. M. Tako, 2022",
  tableau: { stages: 4, back: 2 },
  require: [order(5), stageOrder(2), treeCondition("b(A(c^3))")],
});

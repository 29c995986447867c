import { ansatz, type AnsatzOptions, embeddedOrder, order, stageOrder } from "stepsmith";

// docs/found.md tells how they were found. Each script fixes the free coefficients, and picks its branch by a few digits.
const source = "Found by search";

const hybrid = (p: number, stages: number, { given, near }: Partial<AnsatzOptions>): ReturnType<typeof ansatz> =>
  ansatz({ name: `hybrid-${p}`, source, tableau: { stages, back: 1 }, require: [order(p)], given, near });

export default [
  hybrid(5, 4, { given: { c4: "5/2" }, near: { c3: "1.4000" } }),
  hybrid(6, 5, { given: { c4: "197/296", c5: "-5/8" }, near: { c3: "0.5695" } }),
  hybrid(7, 6, { given: { c4: "-27/50", c5: "-58/65" }, near: { c3: "0.4897", c6: "0.8321" } }),
  hybrid(8, 7, { given: { c4: "10/27", c5: "-13/53" }, near: { c3: "-0.4848", c6: "0.7805", c7: "-0.8321" } }),
  hybrid(9, 9, {
    given: { c4: "-33/34", c5: "24/25", c6: "-4/9", c7: "1/3", c8: "-4/5", c9: "13/16", a96: "491/376" },
    near: { c3: "0.6180" },
  }),
  ansatz({
    name: "nystrom-6-4",
    source,
    tableau: { stages: 6, fsal: true },
    embedded: true,
    require: [order(6), embeddedOrder(4)],
    given: { c3: "49/167", c4: "16/27", c5: "18/25", bhat4: "1/4", bhat5: "0", bhat6: "0", bphat5: "1/2" },
    near: { c2: "0.1481" },
  }),
  ansatz({
    name: "nystrom-8-6",
    source,
    tableau: { stages: 9, fsal: true },
    embedded: true,
    require: [order(8), embeddedOrder(6), stageOrder(1)],
    given: {
      ...{ c2: "1/14", c4: "17/46", c5: "17/42", c6: "15/22", c7: "81/98" },
      ...{ bhat7: "3/70", bhat8: "-1/95", bhat9: "0", bphat8: "1/6" },
    },
    near: { c3: "0.1429", c8: "0.9335", bphat4: "1.4557", bphat5: "-1.2094" },
  }),
];

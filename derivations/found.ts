import { ansatz, type AnsatzOptions, order } from "stepsmith";

// scripts/find.ts has the searches. Each fixes the free coefficients, and picks its branch by a few digits.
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
];

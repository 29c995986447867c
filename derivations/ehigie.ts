import { collocation, predictorCorrector } from "stepsmith";

const source = "J. O. Ehigie, S. A. Okunuga and A. B. Sofoluwe, Advances in Numerical Analysis, 513148, 2011";
const block = { source, odeOrder: 2, interpolate: [-1, 0], advance: 3 };

const predictor = collocation({ ...block, name: "ehigie-explicit-block", collocate: "-2(1)0" });
const corrector = collocation({ ...block, name: "ehigie-implicit-block", collocate: "-2(1)3" });

export default [
  predictor,
  corrector,
  predictorCorrector({ name: "ehigie-pc", source, predictor, corrector, mode: "P(EC)^10E" }),
];

import { collocation } from "stepsmith";

const paper = { source: "R. I. Okuonghae and J. K. Ozobokeme, 2024", odeOrder: 2 };

export default [
  collocation({
    ...paper,
    name: "falkner-hybrid-block-4",
    interpolate: ["y(3)", "y'(3)"],
    collocate: ["0(1)4", "11/3"],
  }),
  collocation({ ...paper, name: "falkner-block-2", interpolate: ["y(1)", "y'(1)"], collocate: "0(1)2" }),
];

import { collocation } from "stepsmith";

export default collocation({
  name: "skwame-third-derivative-block",
  source: "Y. Skwame, J. Z. Donald, T. Y. Kyagya and J. Sabo, doi 10.9734/ARJOM/2019/v15i230145, 2019",
  odeOrder: 2,
  interpolate: ["1/3", "5/3"],
  collocate: ["0(1)2", "y'''(0)", "y'''(1/3)", "y'''(1)", "y'''(5/3)", "y'''(2)"],
});

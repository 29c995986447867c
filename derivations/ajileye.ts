import { collocation, laguerre } from "stepsmith";

export default collocation({
  name: "ajileye-block",
  source: "G. Ajileye, G. T. Okedayo and T. Aboiyar, 2017",
  odeOrder: 2,
  basis: laguerre(),
  interpolate: [0, "1/2"],
  collocate: "0(1/4)1",
});

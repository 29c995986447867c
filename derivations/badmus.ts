import { collocation } from "stepsmith";

export default collocation({
  name: "badmus-eighth-order-block",
  source: "A. M. Badmus, American Journal of Computational Mathematics 4, 2014",
  odeOrder: 2,
  interpolate: [0, "1/2"],
  collocate: ["0(1/2)3", "3/4"],
});

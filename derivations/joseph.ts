import { collocation, orthogonal } from "stepsmith";

export default collocation({
  name: "joseph-block",
  source: "F. L. Joseph, GSC Advanced Research and Reviews 12(3), 2022",
  odeOrder: 2,
  basis: orthogonal("x + 1", { oneAt: 1 }),
  interpolate: ["1/3", "2/3"],
  collocate: [0, "1/3", "2/3", 1, 2],
});

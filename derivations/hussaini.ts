import { collocation } from "stepsmith";

export default collocation({
  name: "hussaini-bhbdf2",
  source: "A. Hussaini and R. Muhammad, Federal University of Technology, Minna",
  odeOrder: 2,
  interpolate: "0(1/2)3/2",
  collocate: [2],
  evaluate: ["y''(1/2)", "y''(3/2)"],
});

import { fromTableau } from "stepsmith";
import depNystrom12 from "./tableaus/dep-nystrom-12.json" with { type: "json" };
import depNystrom6 from "./tableaus/dep-nystrom-6.json" with { type: "json" };
import depNystrom8 from "./tableaus/dep-nystrom-8.json" with { type: "json" };
import dormandPrince5 from "./tableaus/dormand-prince-5.json" with { type: "json" };
import dormandPrince8 from "./tableaus/dormand-prince-8.json" with { type: "json" };
import rk4 from "./tableaus/rk4.json" with { type: "json" };
import tsitouras5 from "./tableaus/tsitouras-5.json" with { type: "json" };
import verner9 from "./tableaus/verner-9.json" with { type: "json" };

// The published methods that papers compare with. The digits are those that NodePy and the SciML packages keep.
export default [rk4, dormandPrince5, tsitouras5, dormandPrince8, verner9, depNystrom6, depNystrom8, depNystrom12].map(
  fromTableau,
);

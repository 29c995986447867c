import { ansatz, phaseFitted } from "stepsmith";

export default ansatz({
  name: "medvedeva-simos-three-stage",
  source: "M. A. Medvedeva and T. E. Simos, MATCH Commun. Math. Comput. Chem. 81, 2019",
  formulas: [
    "y[n+1;hat] = y[n+1] - h^2 (c1 f[n+1] - c0 f[n] + c1 f[n-1])",
    "y[n+1;tilde] = y[n+1] - h^2 (c3 f[n+1;hat] - c2 f[n] + c3 f[n-1])",
    "y[n+1] + a1 y[n] + y[n-1] = h^2 ((f[n+1;tilde] + f[n-1])/12 + b0 f[n])",
  ],
  require: [phaseFitted({ derivatives: 5 })],
});

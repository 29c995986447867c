import { ansatz, exactToDegree, type Method } from "stepsmith";

const paper = { source: "O. M. Ibrahim and M. N. O. Ikhile, Springer Nature India, 2020", inverse: true, advance: 1 };

const sum = (count: number, term: (j: number) => string): string =>
  Array.from({ length: count }, (_, j) => term(j)).join(" + ");
const history = (name: string, k: number): string => sum(k, (j) => `${name}${j} y[n+${j}]`);

/** Every β_j before β_k = 1 takes the same value. Without `psi`, the predictor's ψ_k cancels its error constant. */
function hybrid(name: string, k: number, beta: number, psi?: number): Method {
  const offStep = `[n+${k}-1/2]`;
  return ansatz({
    ...paper,
    name,
    formulas: [
      `h^2 (f[n+${k}] + beta (${sum(k, (j) => `f[n+${j}]`)}) + Q f${offStep}) = ${history("alpha", k)}`,
      `y${offStep} = ${history("gamma", k)} + psi h^2 f[n+${k}]`,
    ],
    given: psi === undefined ? { beta } : { beta, psi },
    require: [exactToDegree(k, `f[n+${k}]`), exactToDegree(psi === undefined ? k : k - 1, `y${offStep}`)],
  });
}

export default [
  hybrid("inverse-hybrid-4-paper", 4, 1, 0),
  hybrid("inverse-hybrid-4", 4, 0),
  hybrid("inverse-hybrid-5", 5, 0),
  ansatz({
    ...paper,
    name: "inverse-lmm-4",
    formulas: [`h^2 f[n+4] = ${history("alpha", 4)}`],
    require: [exactToDegree(3)],
  }),
];

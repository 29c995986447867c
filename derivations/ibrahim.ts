import { ansatz, exactToDegree } from "stepsmith";

const MEMBERS = {
  2: { s: "5/6", mu: 0, nu0: "7/72" },
  3: { s: "121/72", mu: "-19/3456", nu0: "19/5184" },
  4: { s: 4.5, mu: 1, nu0: -0.1 },
  5: { s: 5.5, mu: 0.1, nu0: 0.1 },
};

const sum = (name: string, count: number): string =>
  Array.from({ length: count }, (_, j) => `${name}${j} y[n+${j}]`).join(" + ");

export default ([2, 3, 4, 5] as const).map((k) =>
  ansatz({
    name: `ibrahim-k${k}`,
    source: "I. H. Ibrahim, Egyptian Mathematical Society, 2017",
    formulas: [
      `y[n+${k}] + ${sum("alpha", k)} = h^2 (beta f[n+${k}] - W f[n+s])`,
      `y[n+s] = ${sum("nu", k + 1)} + mu h^2 f[n+${k}]`,
    ],
    parameters: ["s", "mu", "nu0"],
    require: [exactToDegree(k + 1, `y[n+${k}]`), exactToDegree(k - 1, "y[n+s]")],
    member: MEMBERS[k],
  }),
);

import { collocation } from "stepsmith";

export default Object.entries({ fosbm: 4, fisbm: 5, sisbm: 6 }).map(([name, k]) =>
  collocation({
    name: `awari-${name}`,
    source: "Y. S. Awari, E. E. Chima, N. M. Kamoh and F. L. Oladele, Bingham University",
    odeOrder: 2,
    interpolate: `0(1)${k - 1}`,
    collocate: [k],
    evaluate: Array.from({ length: k - 2 }, (_, j) => `y''(${j + 2})`),
  }),
);

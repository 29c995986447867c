/** DETEST's smooth problems of second order: C5, and classes D and E. */
import { END } from "./detest.js";
import { gravity } from "./orbits.js";
import { MANY_DIGITS, type RightSide, type SecondOrderProblem } from "./test-problem.js";

/** y, then y'. */
type State = readonly [readonly number[], readonly number[]];

export const secondOrder = (
  name: string,
  f: RightSide,
  initial: State,
  [reference, slope]: State,
  source: string,
): SecondOrderProblem => ({
  name: `DETEST ${name}`,
  problem: { f, x0: 0, initial },
  to: END,
  reference,
  slope,
  source,
});

const GRAVITATION = 2.95912208286;
const SUN = 1.00000597682;
const MASSES = new Float64Array([
  0.954786104043e-3, 0.285583733151e-3, 0.437273164546e-4, 0.517759138449e-4, 0.277777777778e-5,
]);

/** The five outer planets as seen from the sun, with three coordinates for each in turn. */
const planets: RightSide = (out, _, y) => {
  let sunU = 0;
  let sunV = 0;
  let sunW = 0;
  for (let p = 0, i = 0; p < 5; p++, i += 3) {
    const square = y[i] * y[i] + y[i + 1] * y[i + 1] + y[i + 2] * y[i + 2];
    const factor = GRAVITATION / (square * Math.sqrt(square));
    for (let c = i; c < i + 3; c++) out[c] = -SUN * factor * y[c];
    sunU += MASSES[p] * factor * y[i];
    sunV += MASSES[p] * factor * y[i + 1];
    sunW += MASSES[p] * factor * y[i + 2];
    for (let q = 0, j = 0; q < p; q++, j += 3) {
      const u = y[j] - y[i];
      const v = y[j + 1] - y[i + 1];
      const w = y[j + 2] - y[i + 2];
      const apart = u * u + v * v + w * w;
      const pull = GRAVITATION / (apart * Math.sqrt(apart));
      for (let c = 0; c < 3; c++) {
        const part = pull * (y[j + c] - y[i + c]);
        out[i + c] += MASSES[q] * part;
        out[j + c] -= MASSES[p] * part;
      }
    }
  }
  for (let i = 0; i < 15; i += 3) {
    out[i] -= sunU;
    out[i + 1] -= sunV;
    out[i + 2] -= sunW;
  }
};

const C5 = secondOrder(
  "C5",
  planets,
  [
    [
      3.42947415189, 3.35386959711, 1.35494901715, 6.6414554255, 5.97156957878, 2.18231499728, 11.2630437207,
      14.6952576794, 6.27960525067, -30.1552268759, 1.65699966404, 1.43785752721, -21.123835338, 28.4465098142,
      15.3882659679,
    ],
    [
      -0.557160570446, 0.505696783289, 0.230578543901, -0.415570776342, 0.365682722812, 0.169143213293, -0.325325669158,
      0.189706021964, 0.087726532278, -0.024047625417, -0.287659532608, -0.117219543175, -0.176860753121,
      -0.216393453025, -0.014864789309,
    ],
  ],
  [
    [
      -4.792730224323635, -2.420550725449022, -0.9212509306015119, -4.217310404035214, 7.35620294749897,
      3.2237859854212116, 4.035559443262271, 17.19865528670555, 7.478910794233703, -29.987593263248442,
      -4.107310937550929, -0.9277008321754409, -24.42125302518483, 23.814590457465545, 14.920963069513588,
    ],
    [
      0.3499208963063997, -0.5748487687912803, -0.25516940208791444, -0.5237040978903326, -0.24930004635796618,
      -0.08045341642044465, -0.38752892373341097, 0.05648603288767892, 0.03023606472143343, 0.041338565467124465,
      -0.2862393029841379, -0.1183032405136207, -0.15119864573592057, -0.24600688943187657, -0.03189687411323877,
    ],
  ],
  MANY_DIGITS,
);

function orbit(eccentricity: number, index: number): SecondOrderProblem {
  // The iteration contracts by the eccentricity, and 0.9^400 is below rounding.
  let anomaly = END;
  for (let k = 0; k < 400; k++) anomaly = END + eccentricity * Math.sin(anomaly);
  const [cos, sin, minor] = [Math.cos(anomaly), Math.sin(anomaly), Math.sqrt(1 - eccentricity * eccentricity)];
  const radius = 1 - eccentricity * cos;
  return secondOrder(
    `D${index + 1}`,
    gravity,
    [
      [1 - eccentricity, 0],
      [0, Math.sqrt((1 + eccentricity) / (1 - eccentricity))],
    ],
    [
      [cos - eccentricity, minor * sin],
      [-sin / radius, (minor * cos) / radius],
    ],
    "Kepler's equation u - e sin u = x",
  );
}

/** Bessel's function of order 1/2. */
function bessel(t: number): State {
  const size = Math.sqrt(2 / (Math.PI * t));
  return [[size * Math.sin(t)], [size * (Math.cos(t) - Math.sin(t) / (2 * t))]];
}

const RATE = Math.sqrt(0.032 * 0.4);

const CLASS_E = [
  secondOrder(
    "E1",
    (out, x, y, dy) => {
      const inverse = 1 / (x + 1);
      out[0] = -dy[0] * inverse - (1 - 0.25 * inverse * inverse) * y[0];
    },
    bessel(1),
    bessel(END + 1),
    "y = √(2/(πt)) sin t, with t = x + 1",
  ),
  secondOrder(
    "E2",
    (out, _, y, dy) => {
      out[0] = (1 - y[0] * y[0]) * dy[0] - y[0];
    },
    [[2], [0]],
    [[2.0081497621749484], [-0.04250887527320215]],
    MANY_DIGITS,
  ),
  secondOrder(
    "E3",
    (out, x, y) => {
      out[0] = (y[0] * y[0] * y[0]) / 6 - y[0] + 2 * Math.sin(2.78535 * x);
    },
    [[0], [0]],
    [[-0.10041788586472407], [0.24114001320959555]],
    MANY_DIGITS,
  ),
  secondOrder(
    "E4",
    (out, _x, _y, dy) => {
      out[0] = 0.032 - 0.4 * dy[0] * dy[0];
    },
    [[30], [0]],
    [[30 + Math.log(Math.cosh(RATE * END)) / 0.4], [(RATE * Math.tanh(RATE * END)) / 0.4]],
    "y = 30 + log(cosh(x √0.0128))/0.4",
  ),
  secondOrder(
    "E5",
    (out, x, _, dy) => {
      out[0] = Math.sqrt(1 + dy[0] * dy[0]) / (25 - x);
    },
    [[0], [0]],
    [[12.5 * Math.log(5) - 6], [2.4]],
    "y = 12.5 log(25/t) + (t² - 625)/100, with t = 25 - x",
  ),
];

export const C5_TO_E5: readonly SecondOrderProblem[] = [C5, ...[0.1, 0.3, 0.5, 0.7, 0.9].map(orbit), ...CLASS_E];

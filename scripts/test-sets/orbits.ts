/** Long or sensitive orbits. All but Kepler and Duffing are from Hairer, Nørsett and Wanner, Solving ODEs I. */
import { MANY_DIGITS, type RightSide, type SecondOrderProblem, type TestProblem } from "./test-problem.js";

export const gravity: RightSide = (out, _, y) => {
  const square = y[0] * y[0] + y[1] * y[1];
  const factor = -1 / (square * Math.sqrt(square));
  out[0] = factor * y[0];
  out[1] = factor * y[1];
};

/** 100 orbits at eccentricity 0.5. */
export const KEPLER: SecondOrderProblem = {
  name: "Kepler",
  problem: {
    f: gravity,
    x0: 0,
    initial: [
      [0.5, 0],
      [0, Math.sqrt(3)],
    ],
  },
  to: 200 * Math.PI,
  reference: [0.5, 0],
  slope: [0, Math.sqrt(3)],
  source: "the period is 2π",
  floor: 1e-10,
};

const STARS = 7;

/** Seven stars in a plane, with all first coordinates before the second. Star i has the mass i + 1. */
export const PLEIADES: SecondOrderProblem = {
  name: "Pleiades",
  problem: {
    f(out, _, y) {
      for (let i = 0; i < 2 * STARS; i++) out[i] = 0;
      for (let i = 0; i < STARS; i++) {
        for (let j = 0; j < i; j++) {
          const dx = y[j] - y[i];
          const dy = y[STARS + j] - y[STARS + i];
          const square = dx * dx + dy * dy;
          const factor = 1 / (square * Math.sqrt(square));
          out[i] += (j + 1) * factor * dx;
          out[j] -= (i + 1) * factor * dx;
          out[STARS + i] += (j + 1) * factor * dy;
          out[STARS + j] -= (i + 1) * factor * dy;
        }
      }
    },
    x0: 0,
    initial: [
      [3, 3, -1, -3, 2, -2, 2, 3, -3, 2, 0, 0, -4, 4],
      [0, 0, 0, 0, 0, 1.75, -1.5, 0, 0, 0, -1.25, 1, 0, 0],
    ],
  },
  to: 3,
  reference: [
    0.37061391439705127, 3.237284092057233, -3.2225590324183235, 0.6597091455775308, 0.342558170715658,
    1.5621721014006311, -0.7003092922212495, -3.943437585517392, -3.27138097397255, 5.225081843456544,
    -2.5906124349774693, 1.1982136933922747, -0.24296823449358235, 1.0914492404289797,
  ],
  slope: [
    3.4170038063143147, 1.3545845016255011, -2.5900655978107756, 2.025053734714241, -1.155815100160449,
    -0.8072988170223022, 0.5952396354208719, -3.7412449612340084, 0.3773459685750629, 0.9386858869551079,
    0.36679222272005696, -0.3474046353808494, 2.344915448180937, -1.947020434263292,
  ],
  source: MANY_DIGITS,
  floor: 1e-11,
};

export const DUFFING: SecondOrderProblem = {
  name: "Duffing",
  problem: {
    f(out, x, y) {
      out[0] = -y[0] - y[0] * y[0] * y[0] + 0.002 * Math.cos(1.01 * x);
    },
    x0: 0,
    initial: [[0.200426728067], [0]],
  },
  to: 200 * Math.PI,
  reference: [0.2004267280704754],
  slope: [6.95141878663613e-12],
  source: MANY_DIGITS,
};

const MOON = 0.012277471;
const EARTH = 1 - MOON;
const LAUNCH = [0.994, 0, 0, -2.0015851063790824];

/** Rounding the data to doubles moves the end by 5e-11. */
export const ARENSTORF: TestProblem = {
  name: "Arenstorf",
  problem: {
    f(out, _, y) {
      const fromEarth = y[0] + MOON;
      const fromMoon = y[0] - EARTH;
      const earthSquare = fromEarth * fromEarth + y[1] * y[1];
      const moonSquare = fromMoon * fromMoon + y[1] * y[1];
      const earth = EARTH / (earthSquare * Math.sqrt(earthSquare));
      const moon = MOON / (moonSquare * Math.sqrt(moonSquare));
      out[0] = y[2];
      out[1] = y[3];
      out[2] = y[0] + 2 * y[3] - earth * fromEarth - moon * fromMoon;
      out[3] = y[1] - 2 * y[2] - (earth + moon) * y[1];
    },
    x0: 0,
    initial: [LAUNCH],
  },
  to: 17.065216560157964,
  reference: LAUNCH,
  source: `the published period, confirmed by ${MANY_DIGITS}`,
  floor: 1e-9,
};

/** Rounding 8/3 to a double moves the end by 8e-10. */
export const LORENZ: TestProblem = {
  name: "Lorenz",
  problem: {
    f(out, _, y) {
      out[0] = 10 * (y[1] - y[0]);
      out[1] = y[0] * (28 - y[2]) - y[1];
      out[2] = y[0] * y[1] - (8 / 3) * y[2];
    },
    x0: 0,
    initial: [[-8, 8, 27]],
  },
  to: 16,
  reference: [-9.131313027368753, -12.476178811078253, 22.84333896098239],
  source: MANY_DIGITS,
  floor: 1e-8,
};

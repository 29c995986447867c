import { range } from "../collections.js";
import { product } from "./field.js";
import { integers } from "./integers.js";
import { determinant, type Matrix, transpose } from "./matrix.js";
import {
  coefficientsIn,
  degreeIn,
  fromCoefficients,
  type Multivariate,
  multivariates,
  Nested,
  normalizer,
  overMultivariates,
  variablesIn,
} from "./multivariate.js";
import { isRational, overCommonDenominator, Rational } from "./rational.js";

const { sub, mul, div, neg, isZero } = multivariates;

/** With more variables the grid of points grows faster than the polynomials in a direct elimination. */
const MOST_INTERPOLATED_VARIABLES = 2;
const LARGEST_DIRECT_SIZE = 3;

/** The determinant of a matrix of polynomials. */
export function polynomialDeterminant(matrix: Matrix<Multivariate>): Multivariate {
  const explicit = eliminateExplicitRow(matrix);
  if (explicit) return mul(explicit.pivot, polynomialDeterminant(explicit.rest));
  const scales = matrix.map((row) => normalizer(fromCoefficients(row, "~row")));
  const integral = matrix.map((row, i) => row.map((entry) => div(entry, scales[i])));
  return mul(product(multivariates, scales), byInterpolation(integral));
}

/** Removes a row with a constant on the diagonal, as an explicit stage has; that needs no polynomial division. */
function eliminateExplicitRow(
  matrix: Matrix<Multivariate>,
): { pivot: Multivariate; rest: Multivariate[][] } | undefined {
  const k = matrix.findIndex((row, i) => !(row[i] instanceof Nested) && !isZero(row[i]));
  if (k < 0) return undefined;
  const pivot = matrix[k][k];
  const rest = matrix.toSpliced(k, 1).map((row) => {
    const factor = div(row[k], pivot);
    return row.map((entry, j) => sub(entry, mul(factor, matrix[k][j]))).toSpliced(k, 1);
  });
  return { pivot, rest };
}

function byInterpolation(matrix: Matrix<Multivariate>): Multivariate {
  if (matrix.every((row) => row.every(isRational))) {
    const rows = matrix.map((row) => overCommonDenominator(row.filter(isRational)));
    const scale = product(
      integers,
      rows.map((row) => row.denominator),
    );
    return Rational.of(
      determinant(
        integers,
        rows.map((row) => row.numerators),
      ),
      scale,
    );
  }
  const variables = new Set(matrix.flat().flatMap((entry) => [...variablesIn(entry)]));
  if (variables.size === 0 || variables.size > MOST_INTERPOLATED_VARIABLES || matrix.length <= LARGEST_DIRECT_SIZE) {
    return determinant(multivariates, matrix);
  }
  const [variable] = variables;
  const degreeBound = (lines: Matrix<Multivariate>): number =>
    lines.reduce((total, line) => total + Math.max(...line.map((entry) => degreeIn(entry, variable))), 0);
  const count = Math.min(degreeBound(matrix), degreeBound(transpose(matrix))) + 1;
  const points = range(count).map((k) => Rational.of(k - (count >> 1)));
  const entries = matrix.map((row) => row.map((entry) => coefficientsIn(entry, variable)));
  const values = points.map((point) =>
    byInterpolation(entries.map((row) => row.map((p) => overMultivariates.evaluate(p, point)))),
  );
  return fromCoefficients(overMultivariates.interpolate(points, values), variable);
}

/** Sylvester's resultant of two polynomials, which vanishes where they share a root. */
export function resultant(a: readonly Multivariate[], b: readonly Multivariate[]): Multivariate {
  const size = a.length + b.length - 2;
  const shifts = (p: readonly Multivariate[], count: number): Multivariate[][] =>
    range(count).map((i) => range(size).map((j) => p[j - i] ?? Rational.ZERO));
  const value = polynomialDeterminant([...shifts(a, b.length - 1), ...shifts(b, a.length - 1)]);
  return ((a.length - 1) * (b.length - 1)) % 2 === 0 ? value : neg(value);
}

/** A derivative of Σ series[k] T_k(u), by the recurrence for the coefficients and Clenshaw's for the sum. */
export function chebyshevAt(series: readonly number[], u: number, derivative: number): number {
  if (derivative > 0) {
    const slope = new Array<number>(series.length + 1).fill(0);
    for (let k = series.length - 1; k > 0; k--) slope[k - 1] = slope[k + 1] + 2 * k * series[k];
    slope[0] /= 2;
    return chebyshevAt(slope, u, derivative - 1);
  }
  let [next, after] = [0, 0];
  for (let k = series.length - 1; k > 0; k--) [next, after] = [series[k] + 2 * u * next - after, next];
  return series[0] + u * next - after;
}

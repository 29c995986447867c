/** The wave equation on a grid, at two sizes. */
import { getHeapStatistics } from "node:v8";
import explicit from "../../src/methods/explicit-numerov.js";
import implicit from "../../src/methods/gauss-nystrom-4.js";
import { integrate, type MethodModule } from "../../src/runtime/index.js";
import type { Derivative } from "../../src/runtime/types.js";
import { figures, printTable } from "./timing.js";

const [WARM_STEPS, STEPS] = [300, 400];

const f: Derivative = (out, _, y) => {
  for (let i = 0, last = y.length - 1; i <= last; i++)
    out[i] = (i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i < last ? y[i + 1] : 0);
};

function measure(method: MethodModule, size: number): { time: number; memory: number; allocated: number } {
  const y = new Float64Array(size).map((_, i) => Math.sin(i / 20) * Math.sin((Math.PI * (i + 1)) / (size + 1)));
  const snapshot = (): number[] => [
    performance.now(),
    getHeapStatistics().used_heap_size,
    process.memoryUsage().arrayBuffers,
  ];
  gc?.();
  gc?.();
  const marks = [snapshot()];
  const onStep = ({ steps }: { steps: number }): void => {
    if (steps === WARM_STEPS) gc?.();
    if (steps === WARM_STEPS || steps === STEPS) marks.push(snapshot());
  };
  const problem = { f, x0: 0, initial: [y, new Float64Array(size)], band: { lower: 1, upper: 1 } };
  integrate(method, problem, { to: (STEPS + 2) / 2, step: 0.5, keep: false, onStep });
  const [before, warm, after] = marks;
  const perStep = (k: number): number => (after[k] - warm[k]) / (STEPS - WARM_STEPS);
  return { time: perStep(0), memory: (after[2] - before[2]) / 1e6, allocated: perStep(1) + Math.max(perStep(2), 0) };
}

export function benchScaling(): void {
  const rows = [explicit, implicit].flatMap((method) =>
    [1e4, 1e5].map((size) => {
      const { time, memory, allocated } = measure(method, size);
      return [method.name, `${size}`, ...[time, memory, allocated].map(figures)];
    }),
  );
  printTable(
    "Wave equation (target: linear growth, no allocation)",
    ["Method", "Unknowns", "ms a step", "MB", "Bytes allocated a step"],
    rows,
  );
}

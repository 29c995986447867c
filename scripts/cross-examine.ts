/** npm run cross-examine -- COUNT [FIRST SEED]: sets the analysis of random methods against plain runs of them. */
import { examine } from "./cross-examine/examine.js";
import { randomMethod } from "./cross-examine/families.js";
import { typed } from "./cross-examine/plain-method.js";

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
if (![count, first].every((number) => Number.isSafeInteger(number) && number >= 0)) {
  console.error("error: give a count, and optionally the first seed, as whole numbers");
  process.exit(2);
}

const tally = new Map<string, number>();
let contradicted = 0;
for (let seed = first; seed < first + count; seed++) {
  const { family, faults, notes } = examine(seed);
  for (const note of new Set(notes)) tally.set(note, (tally.get(note) ?? 0) + 1);
  if (faults.length > 0 || count === 1) console.log(`Seed ${seed} (${family}):`, typed(randomMethod(seed)), faults);
  contradicted += Number(faults.length > 0);
}
for (const [note, times] of [...tally].sort(([, a], [, b]) => b - a)) console.log(`${`${times}`.padStart(7)}  ${note}`);
console.log(`${count} methods examined, ${contradicted} contradicted by their runs.`);
process.exitCode = Number(contradicted > 0);

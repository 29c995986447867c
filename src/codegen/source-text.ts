/** Laying out generated source. */

const WIDTH = 116;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Breaks a line before its + and - signs, or after its commas. */
export function wrapped(line: string, continuation = "    "): string[] {
  const lines = [""];
  for (const piece of line.split(/(?= [-+] )|(?<=,)(?= )/)) {
    const last = lines[lines.length - 1];
    if (last !== "" && last.length + piece.length > WIDTH - 12) lines.push(continuation + piece.trimStart());
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

export const comment = (text: string): string[] => wrapped(text, "  ").map((line) => `// ${line}`);

/** A string literal, which is also safe inside a comment. */
export const quoted = (text: string): string =>
  JSON.stringify(text).replace(
    /[\p{Cc}\p{Cf}\u2028\u2029]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );

export const list = (items: readonly (string | number)[]): string => `[${items.join(", ")}]`;

export const block = (opening: string, lines: readonly string[], closing: string): string[] => [
  opening,
  ...indented(lines),
  closing,
];

/** A field that holds a list with one item to a line. */
export const longList = (field: string, items: readonly string[]): string[] =>
  block(
    `${field}: [`,
    items.flatMap((item) => wrapped(`${item},`, "  ")),
    "],",
  );

/** v[k n + i] */
export const cell = (slot: number): string => `v[${slot === 0 ? "" : slot === 1 ? "n + " : `${slot} * n + `}i]`;

export const forEachComponent = (lines: readonly string[]): string[] =>
  block("for (let i = 0; i < n; i++) {", lines, "}");

/** LaTeX that needs amsmath alone. */
import { REGION_MARKS } from "../check/manuscript.js";
import { type Block, type Cell, printable, withScripts } from "./page.js";
import { butcherTex, equationTex, expressionTex, widthOf } from "./tex.js";

/** Characters of maths that fit the text width of the article class. */
const WIDTH = 62;
const ROWS_PER_TABLE = 36;

const SYMBOLS: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "$\\sim$",
  "^": "\\^{}",
  $: "$\\$$",
  "<": "$<$",
  ">": "$>$",
  "|": "$|$",
  '"': "''",
  "[": "{[}",
  "*": "{*}",
  "²": "$^2$",
  "°": "$^\\circ$",
  "∞": "$\\infty$",
  "±": "$\\pm$",
  Σ: "$\\sum$",
  α: "$\\alpha$",
  η: "$\\eta$",
  θ: "$\\theta$",
  λ: "$\\lambda$",
  μ: "$\\mu$",
  ξ: "$\\xi$",
  ω: "$\\omega$",
};
const ACCENT_COMMANDS: Readonly<Record<string, string>> = {
  "\u0300": "`",
  "\u0301": "'",
  "\u0302": "^",
  "\u0303": "~",
  "\u0308": '"',
  "\u030c": "v",
  "\u0327": "c",
};

/** A character that pdflatex lacks is written as its code. */
function escapeLatex(text: string): string {
  return printable(text).replace(/[^ a-zA-Z\d.,:;!?'()+\-/=@\]]/gu, (character) => {
    if (/[{}#%&_]/.test(character)) return `\\${character}`;
    const [letter, accent, more] = character.normalize("NFD");
    if (/[a-z]/i.test(letter) && ACCENT_COMMANDS[accent] && !more) return `\\${ACCENT_COMMANDS[accent]}{${letter}}`;
    return SYMBOLS[character] ?? `(U+${character.codePointAt(0)?.toString(16).toUpperCase()})`;
  });
}

const results = (text: string): string =>
  withScripts(text, { plain: escapeLatex, raised: (part) => `$^{${part}}$`, lowered: (part) => `$_{${part}}$` });

const marked = (latex: string, isMethod = false): string =>
  isMethod ? `% ${REGION_MARKS.begin}\n${latex}\n% ${REGION_MARKS.end}` : latex;

/** A wide array is set smaller and tighter. */
function arrayLatex(tex: string, isMethod = false): string {
  const width = Math.max(
    ...tex
      .split("\n")
      .filter((row) => row.includes("&"))
      .map(widthOf),
  );
  const size =
    width < WIDTH ? "\\small" : `${width < 1.7 * WIDTH ? "\\scriptsize" : "\\tiny"}\\setlength{\\arraycolsep}{2pt}`;
  return `{${size}\\renewcommand{\\arraystretch}{1.4}\n\\[\n${marked(tex, isMethod)}\n\\]}`;
}

const cellLatex = (cell: Cell): string =>
  typeof cell === "string" ? escapeLatex(cell) : `$${expressionTex(cell.maths)}$`;

const environment = (name: string, body: string, argument = ""): string =>
  `\\begin{${name}}${argument}\n${body}\n\\end{${name}}`;

function equationsLatex(equations: readonly string[]): string {
  const rows = equations.map((equation) => {
    const { left, lines } = equationTex(equation, WIDTH);
    return `${left} &= ${lines.join(" \\\\\n  &\\quad ")}`;
  });
  return `{\\allowdisplaybreaks\n${environment("align*", rows.join(" \\\\\n"))}\n}`;
}

function tableLatex(header: readonly Cell[], rows: readonly (readonly Cell[])[]): string {
  const line = (row: readonly Cell[]): string => `${row.map(cellLatex).join(" & ")} \\\\`;
  const body = ["\\hline", line(header), "\\hline", ...rows.slice(0, ROWS_PER_TABLE).map(line), "\\hline"].join("\n");
  const table = environment("tabular", body, `{${"l".repeat(header.length)}}`);
  const rest = rows.length > ROWS_PER_TABLE ? `\n${tableLatex(header, rows.slice(ROWS_PER_TABLE))}` : "";
  return environment("center", `\\renewcommand{\\arraystretch}{1.3}\n${table}`) + rest;
}

function blockLatex(block: Block): string {
  switch (block.kind) {
    case "title":
      return `\\subsection*{${escapeLatex(block.text)}}`;
    case "heading":
      return `\\subsubsection*{${results(block.text)}}`;
    case "paragraph":
    case "warning":
      return escapeLatex(block.text);
    case "equations":
      return marked(equationsLatex(block.equations), block.isMethod);
    case "facts":
      return environment(
        "description",
        [
          "\\raggedright",
          ...block.facts.map(([label, text]) => `\\item[{${escapeLatex(label)}}] ${results(text)}`),
        ].join("\n"),
      );
    case "typeset":
      return [`\\subsubsection*{${escapeLatex(block.title)}}`, ...block.tex.map((tex) => arrayLatex(tex))].join("\n");
    case "array":
      return arrayLatex(butcherTex(block.stages, block.weights), block.isMethod);
    case "table":
      return tableLatex(block.header, block.rows);
    case "figure":
      return "";
  }
}

/** A fragment to paste, or a whole document. */
export function asLatex(blocks: readonly Block[], isStandalone = false): string {
  const body = blocks.map(blockLatex).join("\n\n");
  return isStandalone
    ? `\\documentclass{article}\n\\usepackage{amsmath}\n${environment("document", body)}\n`
    : `% Needs \\usepackage{amsmath}\n${body}\n`;
}

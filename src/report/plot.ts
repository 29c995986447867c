/** A self-contained SVG chart of curves and shaded regions. */
import { contours } from "d3-contour";
import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import { line } from "d3-shape";
import { range } from "../collections.js";
import { element, escapeMarkup } from "./markup.js";

export type Point = readonly [x: number, y: number];

export interface Axis {
  readonly label: string;
  /** By default that of the data. */
  readonly domain?: readonly [number, number];
  readonly isLog?: boolean;
}

export interface Curve {
  readonly label?: string;
  /** A point that is not finite leaves a gap. */
  readonly points: readonly Point[];
  readonly hasMarks?: boolean;
  /** Drawn dashed and grey. */
  readonly isGuide?: boolean;
}

export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
  /** Shaded ranges of x. */
  readonly bands?: readonly { readonly label: string; readonly ranges: readonly Point[] }[];
  /** The region in which `depth` is positive is shaded. */
  readonly region?: { readonly label: string; readonly depth: (x: number, y: number) => number };
}

type Scale = ScaleContinuousNumeric<number, number>;

const [WIDTH, HEIGHT] = [560, 350];
const MARGIN = { left: 66, right: 18, top: 12, bottom: 46 };
const REGION_CELLS = 150;
/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];
const SHADES = ["#bfe3d4", "#cfe3f5"];
const DASHES = ["none", "7 3", "2 3"];
const [LEGEND_LINE, CHARACTER_WIDTH] = [20, 7.2];

export const sample = (from: number, to: number, count: number, f: (x: number) => number): Point[] =>
  range(count + 1)
    .map((k) => from + ((to - from) * k) / count)
    .map((x) => [x, f(x)]);

function scaleFor({ domain, isLog }: Axis, values: readonly number[], extent: readonly number[]): Scale {
  const usable = values.filter((value) => Number.isFinite(value) && (!isLog || value > 0));
  const [least, most] =
    usable.length > 0 ? [usable.reduce((a, b) => Math.min(a, b)), usable.reduce((a, b) => Math.max(a, b))] : [1, 1];
  const ends = domain ?? (least < most ? [least, most] : isLog ? [least / 2, most * 2] : [least - 1, most + 1]);
  const scale: Scale = (isLog ? scaleLog() : scaleLinear()).domain(ends).range(extent);
  return domain ? scale : scale.nice();
}

function ticksOf(scale: Scale, isLog?: boolean): { at: number; markup: string }[] {
  if (!isLog)
    return scale
      .ticks(6)
      .map((tick) => ({ at: scale(tick), markup: `${Number(tick.toPrecision(6))}`.replace("-", "−") }));
  const [low, high] = scale.domain().map(Math.log10);
  const stride = Math.ceil((high - low) / 7);
  return range(Math.floor(high + 1e-9) - Math.ceil(low - 1e-9) + 1)
    .map((k) => Math.ceil(low - 1e-9) + k)
    .filter((power) => power % stride === 0)
    .map((power) => ({
      at: scale(10 ** power),
      markup: `10${element("tspan", { dy: -6, "font-size": 10 }, `${power}`.replace("-", "−"))}`,
    }));
}

function regionPath(depth: (x: number, y: number) => number, x: Scale, y: Scale): string {
  // Samples lie on the frame itself, so the region reaches the edge.
  const place = (scale: Scale, cell: number): number =>
    scale.range()[0] + ((scale.range()[1] - scale.range()[0]) * (cell - 0.5)) / (REGION_CELLS - 1);
  const values = range(REGION_CELLS ** 2).map((k) => {
    const value = depth(
      x.invert(place(x, (k % REGION_CELLS) + 0.5)),
      y.invert(place(y, Math.floor(k / REGION_CELLS) + 0.5)),
    );
    return Number.isFinite(value) ? value : -1;
  });
  const rings = contours().size([REGION_CELLS, REGION_CELLS]).contour(values, 0).coordinates.flat();
  return rings
    .map((ring) => `M${ring.map(([i, j]) => `${place(x, i).toFixed(1)},${place(y, j).toFixed(1)}`).join("L")}Z`)
    .join("");
}

function legendOf(entries: readonly { label: string; swatch: string }[]): { markup: string; height: number } {
  let [left, top] = [MARGIN.left, HEIGHT + 10];
  const markup = entries.map(({ label, swatch }) => {
    const width = 44 + CHARACTER_WIDTH * label.length;
    if (left + width > WIDTH && left > MARGIN.left) [left, top] = [MARGIN.left, top + LEGEND_LINE];
    const entry = element(
      "g",
      { transform: `translate(${Math.round(left)},${top})` },
      swatch + element("text", { x: 28, y: 4 }, escapeMarkup(label)),
    );
    left += width;
    return entry;
  });
  return { markup: markup.join(""), height: entries.length > 0 ? top + 14 : HEIGHT };
}

export function plot({ title, x: xAxis, y: yAxis, curves, bands = [], region }: Chart): string {
  const [left, right, top, bottom] = [MARGIN.left, WIDTH - MARGIN.right, MARGIN.top, HEIGHT - MARGIN.bottom];
  const points = curves.flatMap((curve) => curve.points);
  const x = scaleFor(
    xAxis,
    points.map((point) => point[0]),
    [left, right],
  );
  const y = scaleFor(
    yAxis,
    points.map((point) => point[1]),
    [bottom, top],
  );
  const isDrawn = ([a, b]: Point): boolean => Math.abs(x(a)) + Math.abs(y(b)) < 1e5;
  const path = line<Point>()
    .defined(isDrawn)
    .x(([a]) => x(a))
    .y(([, b]) => y(b))
    .digits(1);
  const plain = curves.filter((curve) => !curve.isGuide);
  const strokeOf = (curve: Curve): Record<string, string | number> => {
    const k = plain.indexOf(curve);
    const [stroke, dashes] =
      k < 0
        ? ["#777777", "4 4"]
        : [COLOURS[k % COLOURS.length], DASHES[Math.floor(k / COLOURS.length) % DASHES.length]];
    return { stroke, "stroke-dasharray": dashes, "stroke-width": k < 0 ? 1 : 1.8, fill: "none" };
  };
  const shaded = [...bands, ...(region ? [region] : [])];
  const [xTicks, yTicks] = [ticksOf(x, xAxis.isLog), ticksOf(y, yAxis.isLog)];
  const drawing = [
    ...bands.flatMap(({ ranges }, k) =>
      ranges.map(([from, to]) =>
        element("rect", {
          x: x(from),
          y: top,
          width: Math.max(Math.min(x(to), right) - x(from), 0),
          height: bottom - top,
          fill: SHADES[k],
        }),
      ),
    ),
    region
      ? element("path", { d: regionPath(region.depth, x, y), fill: SHADES[bands.length], "fill-rule": "evenodd" })
      : "",
    element("path", {
      d: [
        ...xTicks.map(({ at }) => `M${at.toFixed(1)},${top}V${bottom}`),
        ...yTicks.map(({ at }) => `M${left},${at.toFixed(1)}H${right}`),
      ].join(""),
      stroke: "#000000",
      "stroke-opacity": 0.1,
    }),
    ...curves.flatMap((curve) => [
      element("path", { d: path(curve.points) ?? "", ...strokeOf(curve) }),
      ...(curve.hasMarks ? curve.points.filter(isDrawn) : []).map(([a, b]) =>
        element("circle", { cx: x(a), cy: y(b), r: 3, fill: strokeOf(curve).stroke }),
      ),
    ]),
  ];
  const legend = legendOf([
    ...shaded.map(({ label }, k) => ({
      label,
      swatch: element("rect", { y: -6, width: 22, height: 12, fill: SHADES[k] }),
    })),
    ...curves.flatMap((curve) =>
      curve.label ? [{ label: curve.label, swatch: element("path", { d: "M0,0H22", ...strokeOf(curve) }) }] : [],
    ),
  ]);
  const frame = { x: left, y: top, width: right - left, height: bottom - top };
  const content = [
    element("title", {}, escapeMarkup(title)),
    element("rect", { width: WIDTH, height: legend.height, fill: "#ffffff" }),
    // A nested svg clips its content, and needs no id that two figures on a page could share.
    element("svg", { ...frame, viewBox: Object.values(frame).join(" ") }, drawing.join("\n")),
    element("rect", { ...frame, fill: "none", stroke: "#555555" }),
    ...xTicks.map(({ at, markup }) => element("text", { x: at, y: bottom + 19, "text-anchor": "middle" }, markup)),
    ...yTicks.map(({ at, markup }) => element("text", { x: left - 6, y: at + 4, "text-anchor": "end" }, markup)),
    element("text", { x: (left + right) / 2, y: bottom + 38, "text-anchor": "middle" }, escapeMarkup(xAxis.label)),
    element(
      "text",
      { transform: `translate(16,${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
      escapeMarkup(yAxis.label),
    ),
    legend.markup,
  ];
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${WIDTH} ${legend.height}`,
    width: WIDTH,
    height: legend.height,
  };
  return `${element("svg", { ...attributes, role: "img", "font-family": "sans-serif", "font-size": 13, fill: "#222222" }, content.join("\n"))}\n`;
}

// Draws curves over time: each a median within its 95 % band, with reported counts as dots.
import { html, rounded, svg } from "./dom.js";

/**
 * @typedef {{ x: number, low: number, median: number, high: number }} Point
 * @typedef {{ name: string, points: Point[] }} Curve
 */

export const DAY = 86_400_000;

// Okabe and Ito's (2008) colours, as in the report.
export const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C"];

/** @param {number} low @param {number} high @param {number} most @returns {number[]} */
function ticks(low, high, most) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (decade * factor) <= most) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number[]} values @returns {[number, number]} */
function extent(values) {
  const finite = values.filter(Number.isFinite);
  const [low, high] = [finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0), finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 0)];
  return [low, high > low ? high : low + 1];
}

/**
 * With dates, x is days since 1970.
 * @param {{ title: string, width: number, hasDates: boolean, curves: Curve[], dots?: { x: number, y: number }[] }} content
 * @returns {HTMLElement}
 */
export function chart({ title, width, hasDates, curves, dots = [] }) {
  const points = curves.flatMap((curve) => curve.points);
  const [left, right, top, height] = [58, width - 14, 10, width < 500 ? 240 : 320];
  const [x0, x1] = extent(points.map((point) => point.x));
  const [y0, y1] = extent([0, ...points.flatMap((point) => [point.low, point.high]), ...dots.map((dot) => dot.y)]);
  const x = (/** @type {number} */ value) => left + ((value - x0) / (x1 - x0)) * (right - left);
  const y = (/** @type {number} */ value) => top + ((y1 - value) / (y1 - y0)) * (height - top - 40);
  const trace = (/** @type {Point[]} */ along, /** @type {keyof Point} */ key) =>
    along.filter((point) => Number.isFinite(point[key])).map((point) => `${x(point.x).toFixed(1)},${y(point[key]).toFixed(1)}`).join(" ");
  const dateOf = (/** @type {number} */ day) =>
    new Date(day * DAY).toLocaleDateString("en-GB", { day: "numeric", month: "short", year: "2-digit", timeZone: "UTC" });

  return html("div", { className: "chart" },
    html("p", { className: "legend" }, ...curves.map((curve, index) =>
      html("span", {}, svg("svg", {}, svg("rect", { y: 3, width: 22, height: 4, fill: COLOURS[index] })), curve.name))),
    svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title} over time` },
      ...ticks(y0, y1, 6).flatMap((value) => [
        svg("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
        svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, rounded(value)),
      ]),
      ...ticks(x0, x1, width / (hasDates ? 95 : 60)).flatMap((value) => [
        svg("line", { stroke: "#333a42", x1: x(value), x2: x(value), y1: y(y0), y2: y(y0) + 4 }),
        svg("text", { x: Math.min(x(value), right - 18), y: height - 22, "text-anchor": "middle" }, hasDates ? dateOf(value) : rounded(value)),
      ]),
      svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, hasDates ? "date" : "day"),
      ...curves.map(({ points: along }, index) =>
        svg("polygon", { points: `${trace(along, "high")} ${trace(along.toReversed(), "low")}`, fill: COLOURS[index], opacity: 0.17 })),
      ...curves.map(({ points: along }, index) =>
        svg("polyline", { points: trace(along, "median"), fill: "none", stroke: COLOURS[index], "stroke-width": 2 })),
      ...dots.map((dot) => svg("circle", { cx: x(dot.x), cy: y(dot.y), r: 2.6 }))));
}

// Draws curves over time: each a median within its 95 % band, with reported counts as dots.
import { html, rounded, svg } from "./dom.js";

/**
 * @typedef {{ x: number, low: number, median: number, high: number }} Point
 * @typedef {{ name: string, points: Point[] }} Curve
 * @typedef {{ x: number, y: number }} Dot
 * @typedef {{ low: number, high: number, start: number, end: number }} Axis Its values, and the pixels that they span.
 */

export const DAY = 86_400_000;

// Okabe and Ito's (2008) colours, as in the report.
export const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C8C8C"];

const MARGIN = { left: 58, right: 14, top: 10, bottom: 40 };
const NARROW = 500;
const MOST_GRID_LINES = 6;

/** @type {Intl.DateTimeFormatOptions} */
const DATE_FORMAT = { day: "numeric", month: "short", year: "2-digit", timeZone: "UTC" };

/** @param {number[]} values @param {number} start @param {number} end @returns {Axis} */
function axisOver(values, start, end) {
  const finite = values.filter(Number.isFinite);
  let low = finite[0] ?? 0;
  let high = low;
  for (const value of finite) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return { low, high: high > low ? high : low + 1, start, end };
}

/** @param {Axis} axis @param {number} value @returns {number} */
function pixelOf({ low, high, start, end }, value) {
  const share = (value - low) / (high - low);
  return start + share * (end - start);
}

/** Round values, spaced by 1, 2 or 5 times a power of ten. @param {Axis} axis @param {number} most @returns {number[]} */
function ticks({ low, high }, most) {
  const span = high - low;
  const decade = 10 ** Math.floor(Math.log10(span / most));
  const steps = [decade, 2 * decade, 5 * decade];
  const step = steps.find((size) => span / size <= most) ?? 10 * decade;
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** @param {Curve[]} curves @returns {HTMLElement} */
function legend(curves) {
  const keys = curves.map((curve, index) => {
    const swatch = svg("rect", { y: 3, width: 22, height: 4, fill: COLOURS[index] });
    return html("span", {}, svg("svg", {}, swatch), curve.name);
  });
  return html("p", { className: "legend" }, ...keys);
}

/** @param {string} text @param {number} x @param {number} y @param {string} anchor @returns {SVGElement} */
function label(text, x, y, anchor) {
  return svg("text", { x, y, "text-anchor": anchor }, text);
}

/** @param {Axis} across @param {Axis} up @returns {SVGElement[]} */
function grid(across, up) {
  return ticks(up, MOST_GRID_LINES).flatMap((value) => {
    const y = pixelOf(up, value);
    const ends = { x1: across.start, x2: across.end, y1: y, y2: y };
    const line = svg("line", { class: "grid", ...ends });
    return [line, label(rounded(value), across.start - 6, y + 4, "end")];
  });
}

/** @param {Axis} across @param {number} bottom @param {number} width @param {boolean} hasDates @returns {SVGElement[]} */
function timeAxis(across, bottom, width, hasDates) {
  const labelWidth = hasDates ? 95 : 60;
  const marks = ticks(across, width / labelWidth).flatMap((value) => {
    const x = pixelOf(across, value);
    const ends = { x1: x, x2: x, y1: bottom, y2: bottom + 4 };
    const text = hasDates ? new Date(value * DAY).toLocaleDateString("en-GB", DATE_FORMAT) : rounded(value);
    const inView = Math.min(x, across.end - 18);
    return [svg("line", { stroke: "#333a42", ...ends }), label(text, inView, bottom + 18, "middle")];
  });
  const middle = (across.start + across.end) / 2;
  return [...marks, label(hasDates ? "date" : "day", middle, bottom + 36, "middle")];
}

/** @param {Point[]} points @param {keyof Point} key @param {Axis} across @param {Axis} up @returns {string} */
function trace(points, key, across, up) {
  const known = points.filter((point) => Number.isFinite(point[key]));
  const corners = known.map((point) => {
    const x = pixelOf(across, point.x).toFixed(1);
    const y = pixelOf(up, point[key]).toFixed(1);
    return `${x},${y}`;
  });
  return corners.join(" ");
}

/**
 * The bands come first, so that none hides a median.
 * @param {Curve[]} curves @param {Axis} across @param {Axis} up @returns {SVGElement[]}
 */
function bandsAndMedians(curves, across, up) {
  const bands = [];
  const medians = [];
  for (const [index, { points }] of curves.entries()) {
    const colour = COLOURS[index];
    const top = trace(points, "high", across, up);
    const bottom = trace(points.toReversed(), "low", across, up);
    const median = trace(points, "median", across, up);
    bands.push(svg("polygon", { points: `${top} ${bottom}`, fill: colour, opacity: 0.17 }));
    medians.push(svg("polyline", { points: median, fill: "none", stroke: colour, "stroke-width": 2 }));
  }
  return [...bands, ...medians];
}

/**
 * With dates, x is days since 1970.
 * @param {{ title: string, width: number, hasDates: boolean, curves: Curve[], dots?: Dot[] }} content
 * @returns {HTMLElement}
 */
export function chart({ title, width, hasDates, curves, dots = [] }) {
  const height = width < NARROW ? 240 : 320;
  const bottom = height - MARGIN.bottom;
  const points = curves.flatMap((curve) => curve.points);
  const times = points.map((point) => point.x);
  const limits = points.flatMap((point) => [point.low, point.high]);
  const counts = dots.map((dot) => dot.y);
  const across = axisOver(times, MARGIN.left, width - MARGIN.right);
  const up = axisOver([0, ...limits, ...counts], bottom, MARGIN.top);

  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${title} over time` });
  picture.append(...grid(across, up));
  picture.append(...timeAxis(across, bottom, width, hasDates));
  picture.append(...bandsAndMedians(curves, across, up));
  for (const dot of dots) {
    const centre = { cx: pixelOf(across, dot.x), cy: pixelOf(up, dot.y) };
    picture.append(svg("circle", { ...centre, r: 2.6 }));
  }
  return html("div", { className: "chart" }, legend(curves), picture);
}

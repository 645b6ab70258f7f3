// Draws a model's compartments as boxes, and its flows as arrows.
/** @import { Compartment, Flow, Model } from "./types.js" */
import { paragraph, svg, withoutLabels } from "./dom.js";
import { layOut, linksIn } from "./layout.js";

/** @typedef {{ x: number, y: number }} Spot */

const ACROSS = 88;
const DOWN = 62;
const HALF_WIDTH = 24;
const HALF_HEIGHT = 14;
const STUB = 15;
const LONGEST_NAME = 5;
const MOST_COMPARTMENTS = 40;
const ARROW_COLOURS = { infection: "#d55e00", inner: "#333a42", outer: "#9aa3ac" };
const ARROWHEAD = { viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 5, markerHeight: 5, orient: "auto" };

/**
 * Where the line from a box's centre towards a point leaves the box.
 * @param {Spot} box @param {Spot} towards @returns {string}
 */
function edgeOf(box, towards) {
  const dx = towards.x - box.x;
  const dy = towards.y - box.y;
  const toSide = (HALF_WIDTH + 2) / Math.abs(dx);
  const toTop = (HALF_HEIGHT + 2) / Math.abs(dy);
  const share = Math.min(toSide, toTop);
  return `${box.x + share * dx} ${box.y + share * dy}`;
}

/**
 * How far down an arrow bows, to keep clear of the boxes between its ends.
 * @param {Spot} from @param {Spot} to @returns {number}
 */
function bowOf(from, to) {
  if (to.x - from.x === ACROSS) {
    return 0;
  }
  return from.y === to.y ? -0.8 * DOWN : 0.45 * DOWN;
}

/** @param {Spot | undefined} from @param {Spot | undefined} to @returns {string} */
function pathOf(from, to) {
  if (!to) {
    return from ? `M${from.x + 8} ${from.y + HALF_HEIGHT}v${STUB}` : "";
  }
  if (!from) {
    return `M${to.x - 8} ${to.y - HALF_HEIGHT - STUB}v${STUB - 1}`;
  }
  const x = (from.x + to.x) / 2;
  const y = (from.y + to.y) / 2 + bowOf(from, to);
  const bend = { x, y };
  return `M${edgeOf(from, bend)}Q${x} ${y} ${edgeOf(to, bend)}`;
}

/** @param {Flow} flow @returns {keyof typeof ARROW_COLOURS} */
function kindOf(flow) {
  if (flow.infection) {
    return "infection";
  }
  return flow.source && flow.target ? "inner" : "outer";
}

/** @param {Flow} flow @param {Map<string, Spot>} spots @returns {SVGElement} */
function arrow(flow, spots) {
  const kind = kindOf(flow);
  const d = pathOf(spots.get(flow.source), spots.get(flow.target));
  const style = { fill: "none", stroke: ARROW_COLOURS[kind], "stroke-width": 1.5, "marker-end": `url(#${kind})` };
  const tip = svg("title", {}, `${flow.name}: ${flow.rate}`);
  return svg("path", { d, ...style }, tip);
}

/** @param {Compartment} compartment @param {Spot} spot @returns {SVGElement} */
function box({ name, infected, about }, { x, y }) {
  const frame = svg("rect", {
    x: x - HALF_WIDTH,
    y: y - HALF_HEIGHT,
    width: 2 * HALF_WIDTH,
    height: 2 * HALF_HEIGHT,
    rx: 5,
    fill: infected ? "#fde3d0" : "#dcecf7",
    stroke: "#56606b",
  });
  const squeeze = name.length > LONGEST_NAME && { textLength: 42, lengthAdjust: "spacingAndGlyphs" };
  const label = svg("text", { x, y: y + 5, "text-anchor": "middle", ...squeeze }, name);
  return svg("g", {}, svg("title", {}, about || name), frame, label);
}

/** One box stands for all of a compartment's cells. @param {Model} model @returns {Model} */
function withoutStrata(model) {
  const byName = new Map();
  for (const compartment of model.compartments) {
    const name = withoutLabels(compartment.name);
    byName.set(name, { ...compartment, name });
  }
  const flows = [];
  for (const flow of model.flows) {
    const source = withoutLabels(flow.source);
    const target = withoutLabels(flow.target);
    if (source !== target) {
      flows.push({ ...flow, source, target });
    }
  }
  return { ...model, compartments: [...byName.values()], flows };
}

/** @param {Model} shaped @returns {Element} */
export function diagram(shaped) {
  const model = withoutStrata(shaped);
  if (model.compartments.length > MOST_COMPARTMENTS) {
    return paragraph("quiet", `Its ${model.compartments.length} compartments are too many to draw.`);
  }

  /** @type {Map<string, Spot>} */
  const spots = new Map();
  let width = 0;
  let height = 0;
  for (const [name, { column, row }] of layOut(model)) {
    spots.set(name, { x: ACROSS * (column + 0.5), y: DOWN * (row + 0.5) });
    width = Math.max(width, ACROSS * (column + 1));
    height = Math.max(height, DOWN * (row + 1));
  }

  const links = linksIn(model.flows).map((flow) => `${flow.source} to ${flow.target}`);
  const label = `Flow diagram: ${links.join(", ")}`;
  const picture = svg("svg", { viewBox: `0 -6 ${width} ${height + 6}`, role: "img", "aria-label": label });
  picture.style.maxWidth = `${width}px`;
  for (const [id, fill] of Object.entries(ARROW_COLOURS)) {
    const triangle = svg("path", { d: "M0 0L8 4L0 8z", fill });
    picture.append(svg("marker", { id, ...ARROWHEAD }, triangle));
  }
  picture.append(...model.flows.map((flow) => arrow(flow, spots)));
  for (const compartment of model.compartments) {
    const spot = /** @type {Spot} */ (spots.get(compartment.name));
    picture.append(box(compartment, spot));
  }
  return picture;
}

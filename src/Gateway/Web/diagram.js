// Draws a model's flows. Compartments that flows join share a band of rows, and each stands to the right of those that feed it.
/** @import { Flow, Model } from "./types.js" */
import { paragraph, svg } from "./dom.js";

/** @typedef {{ x: number, y: number }} Spot */

const [ACROSS, DOWN, HALF_WIDTH, HALF_HEIGHT, STUB] = [88, 62, 24, 14, 15];
const MOST_COMPARTMENTS = 40;

/** @param {Model} model @returns {Map<string, Spot>} */
function layOut({ compartments, flows }) {
  const names = compartments.map((compartment) => compartment.name);
  const links = flows.filter((flow) => flow.source && flow.target);
  const [group, depth] = [new Map(names.map((name) => [name, name])), new Map(names.map((name) => [name, 0]))];
  for (const name of names) {
    for (const { source, target } of links.filter((link) => link.source === name)) {
      const [kept, joined] = [group.get(source) ?? "", group.get(target)];
      group.forEach((own, other) => own === joined && group.set(other, kept));

      // A flow back to an earlier compartment, as when immunity wanes, moves nothing.
      if (names.indexOf(target) > names.indexOf(source)) depth.set(target, Math.max(depth.get(target) ?? 0, (depth.get(source) ?? 0) + 1));
    }
  }

  const spots = new Map();
  let firstRow = 0;
  for (const band of new Set(group.values())) {
    /** @type {number[]} */
    const filled = [];
    /** @type {Map<string, number>} */
    const rows = new Map();
    for (const name of names.filter((other) => group.get(other) === band)) {
      const column = depth.get(name) ?? 0;
      const feeder = links.findLast((link) => link.target === name && rows.has(link.source) && link.infection) ??
        links.filter((link) => link.target === name && rows.has(link.source)).sort((a, b) => names.indexOf(b.source) - names.indexOf(a.source))[0];
      const row = Math.max(filled[column] ?? 0, rows.get(feeder?.source) ?? 0);
      filled[column] = row + 1;
      rows.set(name, row);
      spots.set(name, { x: ACROSS * (column + 0.5), y: DOWN * (firstRow + row + 0.5) });
    }
    firstRow += Math.max(...rows.values()) + 1;
  }
  return spots;
}

/** Where the line from a box's centre towards a point leaves the box. @param {Spot} box @param {Spot} towards @returns {string} */
function edgeOf(box, towards) {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const share = Math.min((HALF_WIDTH + 2) / Math.abs(dx), (HALF_HEIGHT + 2) / Math.abs(dy));
  return `${box.x + share * dx} ${box.y + share * dy}`;
}

/** @param {Spot | undefined} from @param {Spot | undefined} to @returns {string} */
function pathOf(from, to) {
  if (!from || !to) {
    const { x, y } = from ?? /** @type {Spot} */ (to);
    return from ? `M${x + 8} ${y + HALF_HEIGHT}v${STUB}` : `M${x - 8} ${y - HALF_HEIGHT - STUB}v${STUB - 1}`;
  }
  const isStraight = to.x - from.x === ACROSS;
  const bend = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 + (isStraight ? 0 : from.y === to.y ? -0.8 * DOWN : 0.45 * DOWN) };
  return `M${edgeOf(from, bend)}Q${bend.x} ${bend.y} ${edgeOf(to, bend)}`;
}

/** @param {Model} model @returns {Element} */
export function diagram(model) {
  if (model.compartments.length > MOST_COMPARTMENTS) return paragraph("quiet", `Its ${model.compartments.length} compartments are too many to draw.`);
  const spots = layOut(model);
  const [width, height] = [Math.max(...[...spots.values()].map((spot) => spot.x)) + ACROSS / 2, Math.max(...[...spots.values()].map((spot) => spot.y)) + DOWN / 2];
  const kindOf = (/** @type {Flow} */ flow) => (flow.infection ? "infection" : flow.source && flow.target ? "inner" : "outer");
  const colours = { infection: "#d55e00", inner: "#333a42", outer: "#9aa3ac" };
  const label = `Flow diagram: ${model.flows.filter((flow) => flow.source && flow.target).map((flow) => `${flow.source} to ${flow.target}`).join(", ")}`;
  const picture = svg("svg", { viewBox: `0 -6 ${width} ${height + 6}`, role: "img", "aria-label": label },
    ...Object.entries(colours).map(([kind, fill]) =>
      svg("marker", { id: kind, viewBox: "0 0 8 8", refX: 7, refY: 4, markerWidth: 5, markerHeight: 5, orient: "auto" }, svg("path", { d: "M0 0L8 4L0 8z", fill }))),
    ...model.flows.map((flow) =>
      svg("path", { d: pathOf(spots.get(flow.source), spots.get(flow.target)), fill: "none", stroke: colours[kindOf(flow)], "stroke-width": 1.5, "marker-end": `url(#${kindOf(flow)})` },
        svg("title", {}, `${flow.name}: ${flow.rate}`))),
    ...model.compartments.map(({ name, infected, about }) => {
      const { x, y } = /** @type {Spot} */ (spots.get(name));
      return svg("g", {}, svg("title", {}, about || name),
        svg("rect", { x: x - HALF_WIDTH, y: y - HALF_HEIGHT, width: 2 * HALF_WIDTH, height: 2 * HALF_HEIGHT, rx: 5, fill: infected ? "#fde3d0" : "#dcecf7", stroke: "#56606b" }),
        svg("text", { x, y: y + 5, "text-anchor": "middle", ...(name.length > 5 && { textLength: 42, lengthAdjust: "spacingAndGlyphs" }) }, name));
    }));
  picture.style.maxWidth = `${width}px`;
  return picture;
}

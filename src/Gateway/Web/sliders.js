// A slider and a box for each parameter. A slider moves the median, and keeps any spread around it.
/** @import { Description, Parameter, Value } from "./types.js" */
import { byId, html } from "./dom.js";

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;
const LEAST_STEPS = 50;

/** @param {number} value @returns {string} */
const brief = (value) => `${Number(value.toPrecision(3))}`;

/** @param {Value} from @param {number} median @returns {string} */
function movedTo(from, median) {
  const factor = median / from.median;
  if (!/[a-df-z_]/i.test(from.expression) || !Number.isFinite(factor) || factor === 0) return brief(median);
  if (new RegExp(`^(uniform|loguniform|triangular|normal)\\(\\s*${NUMBER}(\\s*,\\s*${NUMBER})*\\s*\\)$`).test(from.expression)) {
    return from.expression.replace(new RegExp(NUMBER, "g"), (bound) => brief(factor * Number(bound)));
  }
  const scaled = from.expression.match(new RegExp(`^(${NUMBER}) \\* (.*)$`));
  const isProduct = scaled && !/[-+<>=]|\b(and|or)\b/.test(withoutBrackets(scaled[2]));
  return isProduct ? `${brief(factor * Number(scaled[1]))} * ${scaled[2]}` : `${brief(factor)} * (${from.expression})`;
}

/** @param {string} expression @returns {string} */
const withoutBrackets = (expression) => (/\([^()]*\)/.test(expression) ? withoutBrackets(expression.replace(/\([^()]*\)/g, "x")) : expression);

/** @param {Parameter} parameter @param {(name: string, expression: string) => void} onChange @returns {HTMLElement & { show(value: Value): void }} */
function sliderFor(parameter, onChange) {
  const range = html("input", { type: "range", id: `slider-${parameter.name}` });
  const box = html("input", { ariaLabel: `${parameter.name} as an expression`, spellcheck: false, onchange: () => onChange(parameter.name, (box.value = box.value.trim() || basis.expression)) });
  let [basis, lastMove] = [{ name: "", expression: "", median: 0 }, ""];
  range.oninput = () => onChange(parameter.name, (box.value = lastMove = movedTo(basis, Number(range.value))));
  const about = [parameter.about, parameter.unit].filter(Boolean).join(", ");
  const label = html("label", { htmlFor: range.id }, html("b", {}, parameter.name), " ", html("span", { className: "quiet" }, about));

  /** @param {Value} value */
  function show(value) {
    // The slider's own moves all start from one basis, so that rounding does not build up.
    if (value.expression === lastMove || (document.activeElement === range && lastMove)) return;
    [basis, lastMove, box.value] = [value, "", value.expression];
    const reach = Number(brief(3 * Math.abs(value.median))) || 1;
    const [min, max] = [Math.max(Number(parameter.min), value.median < 0 ? -reach : 0), Math.min(Number(parameter.max), reach)];
    const step = brief(10 ** Math.floor(Math.log10((max - min) / LEAST_STEPS)));
    Object.assign(range, { min, max, step, value: value.median });
  }
  return Object.assign(html("div", { className: "slider" }, label, range, box), { show });
}

let shown = "";

/** @param {Description} description @param {(name: string, expression: string) => void} onChange */
export function showSliders({ model, parameters }, onChange) {
  // They are rebuilt only for another model, so that the one in use keeps the focus.
  if (shown !== JSON.stringify(model.parameters)) {
    shown = JSON.stringify(model.parameters);
    byId("sliders").replaceChildren(...model.parameters.map((parameter) => sliderFor(parameter, onChange)));
  }
  parameters.forEach((value, index) => byId("sliders").children[index].show(value));
}

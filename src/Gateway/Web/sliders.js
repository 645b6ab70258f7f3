// A slider and a box for each parameter. A slider moves the median, and keeps any spread around it.
/** @import { Description, Parameter, Value } from "./types.js" */
import { byId, html, withoutLabels } from "./dom.js";

/** @typedef {(name: string, expression: string) => void} OnChange */

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

// Any letter but the e of 1e-3.
const NAME_LETTER = /[a-df-z_]/i;
const SCALABLE_DISTRIBUTION = new RegExp(`^(uniform|loguniform|triangular|normal)\\(\\s*${NUMBER}(\\s*,\\s*${NUMBER})*\\s*\\)$`);
const SCALED = new RegExp(`^(${NUMBER}) \\* (.*)$`);
const LOOSER_THAN_PRODUCT = /[-+<>=]|\b(and|or)\b/;
const INNERMOST_BRACKETS = /\([^()]*\)/g;
const LEAST_STEPS = 50;

let shown = "";

/** @param {number} value @returns {string} */
function brief(value) {
  return `${Number(value.toPrecision(3))}`;
}

/** @param {string} expression @returns {string} */
function withoutBrackets(expression) {
  const simpler = expression.replace(INNERMOST_BRACKETS, "x");
  return simpler === expression ? expression : withoutBrackets(simpler);
}

/** The expression, scaled so that it has a new median. @param {Value} from @param {number} median @returns {string} */
function movedTo({ expression, median: before }, median) {
  const factor = median / before;
  const isScalable = Number.isFinite(factor) && factor !== 0;
  if (!NAME_LETTER.test(expression) || !isScalable) {
    return brief(median);
  }
  if (SCALABLE_DISTRIBUTION.test(expression)) {
    const numbers = new RegExp(NUMBER, "g");
    return expression.replace(numbers, (bound) => brief(factor * Number(bound)));
  }
  const [, scale, rest] = expression.match(SCALED) ?? [];
  if (scale && !LOOSER_THAN_PRODUCT.test(withoutBrackets(rest))) {
    return `${brief(factor * Number(scale))} * ${rest}`;
  }
  return `${brief(factor)} * (${expression})`;
}

/**
 * Up to three times the median, within the parameter's range.
 * @param {Parameter} parameter @param {number} median @returns {{ min: number, max: number, step: string }}
 */
function limitsOf(parameter, median) {
  const reach = Number(brief(3 * Math.abs(median))) || 1;
  const min = Math.max(Number(parameter.min), median < 0 ? -reach : 0);
  const max = Math.min(Number(parameter.max), reach);
  const decade = Math.floor(Math.log10((max - min) / LEAST_STEPS));
  return { min, max, step: brief(10 ** decade) };
}

/** @param {Parameter} parameter @param {string} htmlFor @returns {HTMLElement} */
function labelFor({ name, about, unit }, htmlFor) {
  const details = [about, unit].filter(Boolean).join(", ");
  const note = html("span", { className: "quiet" }, details);
  return html("label", { htmlFor }, html("b", {}, name), " ", note);
}

/** @param {Parameter} parameter @param {OnChange} onChange @returns {HTMLElement & { show(value: Value): void }} */
function sliderFor(parameter, onChange) {
  const range = html("input", { type: "range", id: `slider-${parameter.name}` });
  const box = html("input", { ariaLabel: `${parameter.name} as an expression`, spellcheck: false });

  // The slider's own moves all start from one basis, so that rounding does not build up.
  let basis = { name: "", expression: "", median: 0 };
  let lastMove = "";
  box.onchange = () => {
    box.value = box.value.trim() || basis.expression;
    onChange(parameter.name, box.value);
  };
  range.oninput = () => {
    lastMove = movedTo(basis, Number(range.value));
    box.value = lastMove;
    onChange(parameter.name, lastMove);
  };

  /** @param {Value} value @returns {void} */
  function show(value) {
    const isMoving = document.activeElement === range && lastMove;
    if (value.expression === lastMove || isMoving) {
      return;
    }
    basis = value;
    lastMove = "";
    box.value = value.expression;
    Object.assign(range, limitsOf(parameter, value.median), { value: value.median });
  }

  const slider = html("div", { className: "slider" }, labelFor(parameter, range.id), range, box);
  return Object.assign(slider, { show });
}

/** @param {Description} description @param {OnChange} onChange @returns {void} */
export function showSliders({ model, parameters }, onChange) {
  // A name with many cells has no one value, so it gets no slider.
  /** @type {Parameter[]} */
  const offered = [];
  for (const { name } of parameters) {
    const described = model.parameters.find((one) => withoutLabels(one.name) === withoutLabels(name));
    offered.push({ .../** @type {Parameter} */ (described), name });
  }

  // They are rebuilt only for other parameters, so that the one in use keeps the focus.
  const wanted = JSON.stringify(offered);
  if (shown !== wanted) {
    shown = wanted;
    const sliders = offered.map((parameter) => sliderFor(parameter, onChange));
    byId("sliders").replaceChildren(...sliders);
  }
  for (const [index, value] of parameters.entries()) {
    byId("sliders").children[index].show(value);
  }
}

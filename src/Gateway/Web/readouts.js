// Shows a chart's values under the pointer, or from the keyboard. The server has put them in its unseen strips.
import { html } from "./dom.js";

/** @type {Record<string, number>} */
const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Home: -Infinity, End: Infinity };

/** A wide chart has a twin for phones, and only one of them is in view. @param {HTMLElement} figure @returns {SVGElement[]} */
function stripsInView(figure) {
  const pictures = [...figure.querySelectorAll("svg")];
  const shown = pictures.find((picture) => picture.getBoundingClientRect().width > 0);
  return [.../** @type {NodeListOf<SVGElement>} */ ((shown ?? figure).querySelectorAll(".readout"))];
}

/** @param {HTMLElement} figure @returns {void} */
export function addReadouts(figure) {
  const tip = html("output", { className: "tip" });
  let chosen = 0;

  // The browser's own tips would show the same text again.
  for (const title of figure.querySelectorAll(".readout title")) {
    title.parentElement?.setAttribute("data-text", title.textContent ?? "");
    title.remove();
  }

  /** @param {number} index @returns {void} */
  function show(index) {
    const strips = stripsInView(figure);
    chosen = Math.max(0, Math.min(index, strips.length - 1));
    strips.forEach((strip, at) => strip.classList.toggle("chosen", at === chosen));
    tip.value = strips[chosen]?.dataset.text ?? "";
    tip.classList.toggle("left", chosen >= strips.length / 2);
  }

  /** @returns {void} */
  function hide() {
    figure.querySelector(".chosen")?.classList.remove("chosen");
    tip.value = "";
  }

  figure.role = "group";
  figure.tabIndex = 0;
  figure.querySelectorAll("svg").forEach((picture) => picture.setAttribute("aria-hidden", "true"));
  figure.append(tip);
  figure.onfocus = () => show(chosen);
  figure.onblur = hide;
  figure.onpointerleave = hide;
  figure.onpointermove = ({ target }) => {
    const index = stripsInView(figure).indexOf(/** @type {SVGElement} */ (target));
    if (index >= 0) {
      show(index);
    }
  };
  figure.onkeydown = (event) => {
    if (event.key in STEPS) {
      event.preventDefault();
      show(chosen + STEPS[event.key]);
    } else if (event.key === "Escape") {
      hide();
    }
  };
}

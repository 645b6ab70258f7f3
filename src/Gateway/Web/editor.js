// The scenario's text, with each error marked on its own line.
/** @import { Problem } from "./types.js" */
import { button, byId, html, problemItem } from "./dom.js";

export const FILE_NAME = "scenario.yaml";

/** @type {HTMLTextAreaElement} */
export const text = byId("text");

/** @returns {void} */
function scrollMarks() {
  byId("marks").scrollTo(text.scrollLeft, text.scrollTop);
}

/** @param {Problem} problem @returns {boolean} */
function isError(problem) {
  return problem.severity === "SEVERITY_ERROR";
}

/** @param {string} line @param {Problem | undefined} error @returns {HTMLElement} */
function marked(line, error) {
  if (!error) {
    return html("div", {}, line);
  }
  const before = line.slice(0, error.column - 1);
  const underlined = html("u", {}, line.slice(error.column - 1));
  const message = html("em", {}, error.message);
  return html("div", { className: "wrong" }, before, underlined, message);
}

/** @param {Problem[]} problems @returns {void} */
export function markLines(problems) {
  const errors = problems.filter((problem) => problem.file === FILE_NAME && isError(problem));
  const lines = text.value.split("\n").map((line, index) => {
    const error = errors.find((problem) => problem.line === index + 1);
    return marked(line, error);
  });
  byId("marks").replaceChildren(...lines);
  scrollMarks();
}

/** @param {Problem} problem @returns {void} */
function goTo({ line, column }) {
  const linesBefore = text.value.split("\n").slice(0, line - 1);
  let place = column - 1;
  for (const before of linesBefore) {
    place += before.length + 1;
  }
  text.focus();
  text.setSelectionRange(place, place);
}

/** @param {Problem} problem @returns {HTMLElement} */
function itemFor(problem) {
  if (problem.file !== FILE_NAME) {
    return problemItem(problem);
  }
  const link = button(`Line ${problem.line}: ${problem.message}`, () => goTo(problem));
  return problemItem(problem, link);
}

/** @param {Problem[]} problems @returns {void} */
export function showProblems(problems) {
  markLines(problems);
  text.ariaInvalid = `${problems.some(isError)}`;
  byId("problems").replaceChildren(...problems.map(itemFor));
}

text.onscroll = scrollMarks;

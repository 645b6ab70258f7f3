// The scenario's text, with each error marked on its own line.
/** @import { Problem } from "./types.js" */
import { button, byId, html, problemItem } from "./dom.js";

export const FILE_NAME = "scenario.yaml";

/** @type {HTMLTextAreaElement} */
export const text = byId("text");

text.onscroll = () => byId("marks").scrollTo(text.scrollLeft, text.scrollTop);

/** @param {Problem[]} problems */
export function markLines(problems) {
  byId("marks").replaceChildren(...text.value.split("\n").map((line, index) => {
    const error = problems.find((problem) => problem.file === FILE_NAME && problem.line === index + 1 && problem.severity === "SEVERITY_ERROR");
    return error
      ? html("div", { className: "wrong" }, line.slice(0, error.column - 1), html("u", {}, line.slice(error.column - 1)), html("em", {}, error.message))
      : html("div", {}, line);
  }));
  byId("marks").scrollTo(text.scrollLeft, text.scrollTop);
}

/** @param {Problem[]} problems */
export function showProblems(problems) {
  markLines(problems);
  text.ariaInvalid = `${problems.some((problem) => problem.severity === "SEVERITY_ERROR")}`;
  byId("problems").replaceChildren(...problems.map((problem) =>
    problem.file === FILE_NAME ? problemItem(problem, button(`Line ${problem.line}: ${problem.message}`, () => goTo(problem))) : problemItem(problem)));
}

/** @param {Problem} problem */
function goTo({ line, column }) {
  const place = text.value.split("\n").slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, column - 1);
  text.focus();
  text.setSelectionRange(place, place);
}

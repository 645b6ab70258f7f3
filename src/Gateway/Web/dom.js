// Builds the page's elements. Text only ever goes in as text nodes, so nothing that a user wrote can become markup.
/** @import { Job, Problem } from "./types.js" */
/** @typedef {Node | string} Child */

/** @param {string} id @returns {any} */
export const byId = (id) => document.getElementById(id);

/** @param {string} tag @param {Record<string, any>} properties @param {Child[]} children @returns {any} */
export function html(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children @returns {SVGElement} */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @param {string} className @param {string} text @returns {HTMLElement} */
export const paragraph = (className, text) => html("p", { className }, text);

/** @param {string} label @param {() => unknown} onclick @returns {HTMLElement} */
export const button = (label, onclick) => html("button", { type: "button", onclick }, label);

/** @param {string[]} headings @param {Child[][]} rows @returns {HTMLElement} */
export const table = (headings, rows) =>
  html("div", { className: "scroll" }, html("table", {},
    html("tr", {}, ...headings.map((heading) => html("th", { scope: "col" }, heading))),
    ...rows.map((cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell))))));

/** @param {Problem} problem @param {Child} content @returns {HTMLElement} */
export const problemItem = (problem, content = `${problem.file}, line ${problem.line}: ${problem.message}`) =>
  html("li", { className: problem.severity.replace("SEVERITY_", "").toLowerCase() }, content);

/** @param {HTMLFormElement} form @param {(fields: any) => unknown} action */
export function onSubmit(form, action) {
  form.onsubmit = (event) => {
    event.preventDefault();
    byId("fault").textContent = "";
    action(Object.fromEntries(new FormData(form)));
  };
}

/** @param {Blob} content @param {string} name */
export function download(content, name) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** To a few significant digits, with large numbers in full. @param {number | string} value @returns {string} */
export function rounded(value, digits = 3) {
  const number = Number(value) + 0;
  if (!Number.isFinite(number)) return "undefined";
  const size = Math.abs(number);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return number.toExponential(digits - 1);
  return number.toLocaleString("en", size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

/** @param {Job} job @returns {string} */
export const stateOf = (job) => job.activity || job.state.replace("STATE_", "").toLowerCase();

/** @param {Job} job @returns {string} */
export const timeOf = (job) => new Date(job.createTime).toLocaleString("sv", { dateStyle: "short", timeStyle: "short" });

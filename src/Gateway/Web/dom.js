// Builds the page's elements. Text only ever goes in as text nodes, so nothing that a user wrote can become markup.
/** @import { Job, Problem } from "./types.js" */
/** @typedef {Node | string} Child */

const TIME_TO_DOWNLOAD = 60_000;

/** @param {string} id @returns {any} */
export function byId(id) {
  return document.getElementById(id);
}

/** @param {string} tag @param {Record<string, any>} properties @param {Child[]} children @returns {any} */
export function html(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children @returns {SVGElement} */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, `${value}`);
  }
  element.append(...children);
  return element;
}

/** @param {string} className @param {string} text @returns {HTMLElement} */
export function paragraph(className, text) {
  return html("p", { className }, text);
}

/** @param {string} label @param {() => unknown} onclick @returns {HTMLElement} */
export function button(label, onclick) {
  return html("button", { type: "button", onclick }, label);
}

/** @param {string[]} headings @param {Child[][]} rows @returns {HTMLElement} */
export function table(headings, rows) {
  const headers = headings.map((heading) => html("th", { scope: "col" }, heading));
  const element = html("table", {}, html("tr", {}, ...headers));
  for (const row of rows) {
    const cells = row.map((cell) => html("td", {}, cell));
    element.append(html("tr", {}, ...cells));
  }
  return html("div", { className: "scroll", tabIndex: 0 }, element);
}

/** The name that a cell belongs to. @param {string} cell @returns {string} */
export function withoutLabels(cell) {
  return cell.replace(/\s*\[.*/s, "");
}

/** @param {Problem} problem @param {Child} [content] @returns {HTMLElement} */
export function problemItem(problem, content) {
  const className = problem.severity.replace("SEVERITY_", "").toLowerCase();
  const inFull = problem.file ? `${problem.file}, line ${problem.line}: ${problem.message}` : problem.message;
  return html("li", { className }, content ?? inFull);
}

/** @param {HTMLFormElement} form @param {(fields: any) => unknown} action @returns {void} */
export function onSubmit(form, action) {
  form.onsubmit = (event) => {
    event.preventDefault();
    byId("fault").textContent = "";
    action(Object.fromEntries(new FormData(form)));
  };
}

/** @param {Blob} content @param {string} name @returns {void} */
export function download(content, name) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), TIME_TO_DOWNLOAD);
}

/**
 * To a few significant digits, with large numbers in full.
 * @param {number | string} value @param {number} [digits] @returns {string}
 */
export function rounded(value, digits = 3) {
  // Adding 0 turns −0 into 0.
  const number = Number(value) + 0;
  if (!Number.isFinite(number)) {
    return "undefined";
  }
  const size = Math.abs(number);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) {
    return number.toExponential(digits - 1);
  }
  const precision = size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return number.toLocaleString("en", precision);
}

/** @param {Job} job @returns {string} */
export function stateOf(job) {
  return job.activity || job.state.replace("STATE_", "").toLowerCase();
}

/** Swedish writes times in ISO's order. @param {Job} job @returns {string} */
export function timeOf(job) {
  return new Date(job.createTime).toLocaleString("sv", { dateStyle: "short", timeStyle: "short" });
}

// Shows a job's report inside the page. It is the very file that can be downloaded, so charts are drawn only by the server.
import { fileOf, resultPart } from "./api.js";
import { button, byId, download, html } from "./dom.js";
import { addReadouts } from "./readouts.js";

const HINT = "Point at a chart, or focus it and use the arrow keys, to see its values.";

// A chart's ids must differ from those of any other report in the page, shown or hidden.
let reportsShown = 0;

/** @param {string} id @param {string} name @returns {Promise<Blob>} */
function inLanguage(id, name) {
  return fileOf(id, `${name}?language=${byId("language").value}`);
}

/** The server has escaped all that a user wrote. @param {string} markup @returns {Document} */
export function parsed(markup) {
  const prefix = `chart-clip-${++reportsShown}-`;
  const unique = markup.replace(/(?<=<[^<>]*)chart-clip-/g, prefix);
  return new DOMParser().parseFromString(unique, "text/html");
}

/** @param {string} id @returns {Promise<HTMLElement>} */
export async function reportOf(id) {
  const file = await inLanguage(id, "report.html");
  const page = parsed(await file.text());
  const main = /** @type {HTMLElement} */ (page.querySelector("main"));
  const heading = /** @type {HTMLElement} */ (main.querySelector("h1"));
  heading.replaceWith(html("h2", { className: "title" }, heading.textContent ?? ""));
  main.querySelectorAll("figure").forEach(addReadouts);
  main.querySelector("figure")?.after(html("p", { className: "quiet", lang: "en" }, HINT));
  const report = html("div", { className: "report", lang: main.lang }, ...page.querySelectorAll("style"), ...main.childNodes);
  report.dataset.job = id;
  return report;
}

/** @param {string} id @returns {Promise<HTMLElement>} */
export async function downloads(id) {
  const { name, resolvedScenario } = await resultPart(id, "overview");
  const buttons = [
    button("Download results", async () => download(await inLanguage(id, "results.zip"), `${name}.zip`)),
    button("Download report", async () => download(await inLanguage(id, "report.html"), `${name}.html`)),
    button("Download scenario", () => download(new Blob([resolvedScenario]), `${name}.json`)),
  ];
  return html("div", { className: "row downloads" }, ...buttons);
}

byId("language").onchange = async () => {
  for (const report of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".report[data-job]"))) {
    report.replaceWith(await reportOf(report.dataset.job ?? ""));
  }
};

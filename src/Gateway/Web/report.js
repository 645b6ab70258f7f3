// Shows a job's report inside the page. It is the very file that can be downloaded, so charts are drawn only by the server.
import { fileOf, overviewAndFit } from "./api.js";
import { button, byId, download, html } from "./dom.js";
import { addReadouts } from "./readouts.js";

/** A job, and the name of the track whose version it is. @typedef {{ id: string, track?: string }} Shown */

const HINT = "Point at a chart, or focus it and use the arrow keys, to see its values.";

// A chart's ids must differ from those of any other report in the page, shown or hidden.
let reportsShown = 0;

/** With a track, the report says what changed. @param {Shown} shown @param {string} name @returns {Promise<Blob>} */
function inLanguage({ id, track }, name) {
  const query = new URLSearchParams({ language: byId("language").value });
  if (track) {
    query.set("track", track);
  }
  return fileOf(id, `${name}?${query}`);
}

/** The server has escaped all that a user wrote. @param {string} markup @returns {Document} */
export function parsed(markup) {
  const prefix = `chart-clip-${++reportsShown}-`;
  const unique = markup.replace(/(?<=<[^<>]*)chart-clip-/g, prefix);
  return new DOMParser().parseFromString(unique, "text/html");
}

/** @param {Shown} shown @returns {Promise<HTMLElement>} */
export async function reportOf(shown) {
  const file = await inLanguage(shown, "report.html");
  const page = parsed(await file.text());
  const main = /** @type {HTMLElement} */ (page.querySelector("main"));
  const heading = /** @type {HTMLElement} */ (main.querySelector("h1"));
  heading.replaceWith(html("h2", { className: "title" }, heading.textContent ?? ""));
  main.querySelectorAll("figure").forEach(addReadouts);
  main.querySelector("figure")?.after(html("p", { className: "quiet", lang: "en" }, HINT));
  const report = html("div", { className: "report", lang: main.lang });
  report.append(...page.querySelectorAll("style"), ...main.childNodes);
  report.dataset.job = shown.id;
  report.dataset.track = shown.track ?? "";
  return report;
}

/** @param {Shown} shown @returns {Promise<HTMLElement>} */
export async function downloads(shown) {
  const { name, resolvedScenario } = (await overviewAndFit(shown.id)).overview;
  const buttons = [
    button("Download results", async () => download(await inLanguage(shown, "results.zip"), `${name}.zip`)),
    button("Download report", async () => download(await inLanguage(shown, "report.html"), `${name}.html`)),
    button("Download scenario", () => download(new Blob([resolvedScenario]), `${name}.json`)),
  ];
  return html("div", { className: "row downloads" }, ...buttons);
}

byId("language").onchange = async () => {
  for (const report of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".report[data-job]"))) {
    const { job = "", track } = report.dataset;
    report.replaceWith(await reportOf({ id: job, track }));
  }
};

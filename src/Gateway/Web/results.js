// Shows a job's results: each arm's effect, its curves, the fit and the measures.
/** @import { CountRow, Results, Statistics } from "./types.js" */
/** @import { Point } from "./chart.js" */
import { fileOf } from "./api.js";
import { COLOURS, DAY, chart } from "./chart.js";
import { button, download, html, paragraph, rounded, table } from "./dom.js";

const LEAST_SHOWN_AHEAD = 8;

let chosenOutput = "";

/** @param {Results} results @param {Statistics} statistics @param {number} x @returns {Point} */
function pointOf({ overview }, { quantiles }, x = 0) {
  const [low, median, high] = [0.025, 0.5, 0.975].map((level) => Number(quantiles[overview.levels.indexOf(level)]));
  return { x, low, median, high };
}

/** @param {Results} results @param {Statistics} statistics @param {(value: number) => string} format @returns {string} */
function described(results, statistics, format = rounded) {
  const { low, median, high } = pointOf(results, statistics);
  return format(median) + (results.overview.members > 1 && Number.isFinite(median) ? ` (${format(low)} to ${format(high)})` : "");
}

/** @param {number} value @returns {string} */
const signed = (value) => (value > 0 ? "+" : "") + rounded(value);

/** @param {Results} results @param {string} arm @param {string} measure @returns {string} */
function effectOf(results, arm, measure) {
  const [difference, percent] = results.effects.filter((row) => row.arm === arm && row.measure === measure);
  if (!difference) return "";

  // A percentage of a negative baseline would point the wrong way.
  const isPositive = Number(results.measures.find((row) => row.name === measure)?.statistics.quantiles[0]) > 0;
  return isPositive ? described(results, percent.statistics, (value) => `${signed(Math.round(10 * value) / 10)} %`) : described(results, difference.statistics, signed);
}

/** @param {Results} results @param {string[]} arms @param {number} width @returns {HTMLElement} */
function curves(results, arms, width) {
  const { overview, bands, series } = results;
  const xOf = (/** @type {{ day: number, date: string }} */ row) => (row.date ? Date.parse(row.date) / DAY + (row.day % 1) : row.day);
  const draw = (/** @type {string} */ output) => chart({
    title: output,
    width,
    hasDates: Boolean((bands[0] ?? series[0])?.date),
    curves: arms.map((name) => ({
      name,
      points: overview.members > 1
        ? bands.filter((row) => row.arm === name && row.output === output).map((row) => pointOf(results, row.statistics, xOf(row)))
        : series.filter((row) => row.arm === name).map((row) => {
          const median = Number(row.values[overview.outputs.indexOf(output)]);
          return { x: xOf(row), low: median, median, high: median };
        }),
    })),
  });
  const first = overview.outputs.includes(chosenOutput) ? chosenOutput : overview.mainOutput;
  const picture = html("div", {}, draw(first));
  const choice = html("select", { onchange: () => picture.replaceChildren(draw((chosenOutput = choice.value))) },
    ...overview.outputs.map((output) => new Option(output, output, false, output === first)));
  const key = overview.members > 1 ? " A line is the median, and its band holds 95 % of members." : "";
  return html("div", {}, html("label", {}, "Output ", choice), html("span", { className: "quiet" }, key), picture);
}

/** @param {Results} results @returns {string} */
export function fittedR0(results) {
  return results.fit?.r0 ? described(results, results.fit.r0) : "undefined";
}

/** @param {Results} results @param {number} width @returns {HTMLElement[]} */
function forecast(results, width) {
  if (!results.fit) return [];
  const { observes, fitted, forecast: ahead, r0 } = results.fit;
  const quantities = r0 ? [...results.parameters, { name: "R0 on day 0", statistics: r0 }] : results.parameters;
  const middleOf = (/** @type {CountRow} */ row) => (Date.parse(row.firstDate) + Date.parse(row.lastDate)) / 2 / DAY;
  const curveOf = (/** @type {string} */ name, /** @type {CountRow[]} */ rows) => ({ name, points: rows.map((row) => pointOf(results, row.predicted, middleOf(row))) });
  return [
    html("h3", {}, `Reported ${observes}, with the fit and the forecast`),
    chart({
      title: `Reported ${observes}`,
      width,
      hasDates: true,
      curves: [curveOf("fitted", fitted), curveOf("forecast", [...fitted.slice(-1), ...ahead.slice(0, Math.max(LEAST_SHOWN_AHEAD, fitted.length / 2))])],
      dots: fitted.map((row) => ({ x: middleOf(row), y: row.count })),
    }),
    table(["fitted", "median (95 %)"], quantities.map((row) => [row.name, described(results, row.statistics)])),
    html("h3", {}, "The outbreak, without chance in reporting"),
  ];
}

/** @param {HTMLElement} place @param {Results} results @returns {HTMLElement[]} */
export function resultViews(place, results) {
  const { overview, measures } = results;
  const [arms, width] = [overview.arms.slice(0, COLOURS.length), Math.max(280, Math.min(place.clientWidth || 900, 1000))];
  const failures = Number(overview.failed) > 0 ? [`${rounded(overview.failed)} members failed, and are left out. In the first, ${overview.failures[0].reason}.`] : [];
  const rows = measures.filter((row) => arms.includes(row.arm));
  const order = rows.map((row) => row.name);
  return [
    ...arms.slice(1).filter(() => rows.length).map((arm) => paragraph("answer", `${arm} changes ${order[0]} by ${effectOf(results, arm, order[0])}`)),
    ...[...failures, ...overview.warnings.filter((_, index) => overview.findings[index].severity === "SEVERITY_WARNING")].map((warning) => paragraph("warning", warning)),
    ...forecast(results, width),
    curves(results, arms, width),
    table(["measure", "arm", overview.members > 1 ? "median (95 % of members)" : "value", arms.length > 1 ? "effect" : ""],
      rows.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name))
        .map((row) => [row.arm === arms[0] ? row.name : "", row.arm, described(results, row.statistics), effectOf(results, row.arm, row.name)])),
    paragraph("quiet", overview.arms.length > arms.length ? `These are the first ${arms.length} arms. The result files have all ${overview.arms.length}.` : ""),
  ];
}

/** @param {string} id @param {Results} results @returns {HTMLElement} */
export const downloads = (id, { overview }) =>
  html("div", { className: "row" },
    button("Download results", async () => download(await fileOf(id, "results.zip"), `${overview.name}.zip`)),
    button("Download report", async () => download(await fileOf(id, "report.html"), `${overview.name}.html`)),
    button("Download scenario", () => download(new Blob([overview.resolvedScenario]), `${overview.name}.json`)));

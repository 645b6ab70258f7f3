// Shows a job's results: each arm's effect, its curves, the fit and the measures.
/** @import { CountRow, Overview, Results, Statistics } from "./types.js" */
/** @import { Point } from "./chart.js" */
import { fileOf } from "./api.js";
import { COLOURS, DAY, chart } from "./chart.js";
import { button, download, html, paragraph, rounded, table } from "./dom.js";

const LEAST_SHOWN_AHEAD = 8;
const LEVELS = [0.025, 0.5, 0.975];
const WIDTH = { least: 280, usual: 900, most: 1000 };

let chosenOutput = "";

/** @param {Results} results @param {Statistics} statistics @param {number} [x] @returns {Point} */
function pointOf({ overview }, { quantiles }, x = 0) {
  const places = LEVELS.map((level) => overview.levels.indexOf(level));
  const [low, median, high] = places.map((place) => Number(quantiles[place]));
  return { x, low, median, high };
}

/** @param {Results} results @param {Statistics} statistics @param {(value: number) => string} [format] @returns {string} */
function described(results, statistics, format = rounded) {
  const { low, median, high } = pointOf(results, statistics);
  if (results.overview.members > 1 && Number.isFinite(median)) {
    return `${format(median)} (${format(low)} to ${format(high)})`;
  }
  return format(median);
}

/** @param {number} value @returns {string} */
function signed(value) {
  return (value > 0 ? "+" : "") + rounded(value);
}

/** @param {number} value @returns {string} */
function signedPercent(value) {
  const toOneDecimal = Math.round(10 * value) / 10;
  return `${signed(toOneDecimal)} %`;
}

/** @param {Results} results @param {string} arm @param {string} measure @returns {string} */
function effectOf(results, arm, measure) {
  const effects = results.effects.filter((row) => row.arm === arm && row.measure === measure);
  const [difference, percent] = effects;
  if (!difference) {
    return "";
  }

  // A percentage of a negative baseline would point the wrong way.
  const baseline = results.measures.find((row) => row.name === measure);
  const isPositive = Number(baseline?.statistics.quantiles[0]) > 0;
  if (!isPositive) {
    return described(results, difference.statistics, signed);
  }
  return described(results, percent.statistics, signedPercent);
}

/** @param {{ day: number, date: string }} row @returns {number} */
function timeOfRow({ day, date }) {
  return date ? Date.parse(date) / DAY + (day % 1) : day;
}

/**
 * One member has a series, and more have bands.
 * @param {Results} results @param {string} arm @param {string} output @returns {Point[]}
 */
function pointsOf(results, arm, output) {
  const { overview, bands, series } = results;
  if (overview.members > 1) {
    const rows = bands.filter((row) => row.arm === arm && row.output === output);
    return rows.map((row) => pointOf(results, row.statistics, timeOfRow(row)));
  }
  const column = overview.outputs.indexOf(output);
  const rows = series.filter((row) => row.arm === arm);
  return rows.map((row) => {
    const median = Number(row.values[column]);
    return { x: timeOfRow(row), low: median, median, high: median };
  });
}

/** @param {Results} results @param {string[]} arms @param {string} output @param {number} width @returns {HTMLElement} */
function chartOf(results, arms, output, width) {
  const firstRow = results.bands[0] ?? results.series[0];
  const curves = arms.map((name) => ({ name, points: pointsOf(results, name, output) }));
  return chart({ title: output, width, hasDates: Boolean(firstRow?.date), curves });
}

/**
 * A chart, with a choice of output.
 * @param {Results} results @param {string[]} arms @param {number} width @returns {HTMLElement}
 */
function outputView(results, arms, width) {
  const { outputs, mainOutput, members } = results.overview;
  const first = outputs.includes(chosenOutput) ? chosenOutput : mainOutput;
  const picture = html("div", {}, chartOf(results, arms, first, width));
  const options = outputs.map((output) => new Option(output, output, false, output === first));
  const choice = html("select", {}, ...options);
  choice.onchange = () => {
    chosenOutput = choice.value;
    picture.replaceChildren(chartOf(results, arms, chosenOutput, width));
  };
  const key = members > 1 ? " A line is the median, and its band holds 95 % of members." : "";
  const label = html("label", {}, "Output ", choice);
  return html("div", {}, label, html("span", { className: "quiet" }, key), picture);
}

/** @param {Results} results @returns {string} */
export function fittedR0(results) {
  const number = results.fit?.r0 ?? results.fit?.rt;
  return number ? described(results, number) : "undefined";
}

/** @param {CountRow} row @returns {number} */
function middleOf(row) {
  return (Date.parse(row.firstDate) + Date.parse(row.lastDate)) / 2 / DAY;
}

/** @param {Results} results @param {CountRow[]} rows @returns {Point[]} */
function predictions(results, rows) {
  return rows.map((row) => pointOf(results, row.predicted, middleOf(row)));
}

/** @param {CountRow} row @param {CountRow} other @returns {boolean} */
function isLaterOrHigher(row, other) {
  return row.lastDate > other.lastDate || row.count > other.count;
}

/** @param {Results} results @param {number} width @returns {HTMLElement[]} */
function fitViews(results, width) {
  if (!results.fit) {
    return [];
  }
  const { r0, rt, chanceOfGrowth = 0 } = results.fit;

  // Of a fit by cell, the one with the highest last count.
  const { location } = results.fit.fitted.reduce((best, row) => (isLaterOrHigher(row, best) ? row : best));
  const observes = location ? `${results.fit.observes}[${location}]` : results.fit.observes;
  const fitted = results.fit.fitted.filter((row) => row.location === location);
  const forecast = results.fit.forecast.filter((row) => row.location === location);
  const shownAhead = Math.max(LEAST_SHOWN_AHEAD, fitted.length / 2);
  const ahead = [...fitted.slice(-1), ...forecast.slice(0, shownAhead)];
  const curves = [
    { name: "fitted", points: predictions(results, fitted) },
    { name: "forecast", points: predictions(results, ahead) },
  ];
  const dots = fitted.map((row) => ({ x: middleOf(row), y: row.count }));
  const rows = results.parameters.map((row) => [row.name, described(results, row.statistics)]);
  if (r0) {
    rows.push(["R0 on day 0", described(results, r0)]);
  }

  if (rt) {
    rows.push(["rt at the last count", described(results, rt)]);
    rows.push(["chance that it is above 1", `${Math.round(100 * chanceOfGrowth)} %`]);
  }
  return [
    html("h3", {}, `Reported ${observes}, with the fit and the forecast`),
    chart({ title: `Reported ${observes}`, width, hasDates: true, curves, dots }),
    table(["fitted", "median (95 %)"], rows),
    html("h3", {}, "The outbreak, without chance in reporting"),
  ];
}

/** Each arm's effect on the first measure. @param {Results} results @param {string[]} arms @returns {HTMLElement[]} */
function answers(results, arms) {
  const first = results.measures.find((row) => arms.includes(row.arm));
  if (!first) {
    return [];
  }
  return arms.slice(1).map((arm) => {
    const effect = effectOf(results, arm, first.name);
    return paragraph("answer", `${arm} changes ${first.name} by ${effect}`);
  });
}

/** @param {Overview} overview @returns {HTMLElement[]} */
function warningViews({ failed, failures, warnings, findings }) {
  const texts = warnings.filter((_, index) => findings[index].severity === "SEVERITY_WARNING");
  if (Number(failed) > 0) {
    texts.unshift(`${rounded(failed)} members failed, and are left out. In the first, ${failures[0].reason}.`);
  }
  return texts.map((text) => paragraph("warning", text));
}

/** @param {Results} results @param {string[]} arms @returns {HTMLElement} */
function measureTable(results, arms) {
  const shown = results.measures.filter((row) => arms.includes(row.arm));
  const order = shown.map((row) => row.name);
  shown.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
  const rows = shown.map(({ arm, name, statistics }) => {
    const label = arm === arms[0] ? name : "";
    return [label, arm, described(results, statistics), effectOf(results, arm, name)];
  });
  const value = results.overview.members > 1 ? "median (95 % of members)" : "value";
  const effect = arms.length > 1 ? "effect" : "";
  return table(["measure", "arm", value, effect], rows);
}

/** @param {HTMLElement} place @param {Results} results @returns {HTMLElement[]} */
export function resultViews(place, results) {
  const allArms = results.overview.arms;
  const arms = allArms.slice(0, COLOURS.length);
  const room = place.clientWidth || WIDTH.usual;
  const width = Math.max(WIDTH.least, Math.min(room, WIDTH.most));
  const moreArms = `These are the first ${arms.length} arms. The result files have all ${allArms.length}.`;
  return [
    ...answers(results, arms),
    ...warningViews(results.overview),
    ...fitViews(results, width),
    outputView(results, arms, width),
    measureTable(results, arms),
    paragraph("quiet", allArms.length > arms.length ? moreArms : ""),
  ];
}

/** @param {string} id @param {Results} results @returns {HTMLElement} */
export function downloads(id, { overview }) {
  const { name, resolvedScenario } = overview;
  const buttons = [
    button("Download results", async () => download(await fileOf(id, "results.zip"), `${name}.zip`)),
    button("Download report", async () => download(await fileOf(id, "report.html"), `${name}.html`)),
    button("Download scenario", () => download(new Blob([resolvedScenario]), `${name}.json`)),
  ];
  return html("div", { className: "row" }, ...buttons);
}

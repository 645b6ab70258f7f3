// The list of tracks, one track's versions, and updates to it.
/** @import { Problem, Score, Track, Version } from "./types.js" */
import { Refusal, base64Of, call } from "./api.js";
import { byId, html, onSubmit, paragraph, problemItem, rounded, stateOf, table, timeOf } from "./dom.js";
import { showJob } from "./jobs.js";

const HEADINGS = ["made", "counts up to", "rows", "cases", "added", "revised", "state"];

let path = "";

/** @param {Version} version @returns {string[]} */
const cellsOf = (version) =>
  [timeOf(version.job), version.lastDate, ...[version.rows, version.total, version.added, version.revised].map((count) => rounded(count)), stateOf(version.job)];

/** @param {number} share @returns {string} */
const percent = (share) => `${Math.round(100 * share)} %`;

async function list() {
  /** @type {Track[]} */
  const tracks = (await call("GET", "tracks?pageSize=1000")).tracks;
  byId("track-list").replaceChildren(tracks.length
    ? table(["name", "versions", ...HEADINGS], tracks.map(({ name, versions: [latest] }) =>
      [html("a", { href: `#tracks/${encodeURIComponent(name)}` }, name), `${latest.number}`, ...cellsOf(latest)]))
    : paragraph("quiet", "There are no tracks yet. To start one, give a scenario a fit under Explore, and attach its case file."));
}

/** @returns {Promise<Version[]>} */
async function listVersions() {
  /** @type {Track} */
  const { name, versions } = await call("GET", path);
  byId("track-name").textContent = name;
  byId("versions").replaceChildren(table(["version", ...HEADINGS], versions.map((version) =>
    [html("a", { href: `#${path}/${version.number}` }, `version ${version.number}`), ...cellsOf(version)])));
  return versions;
}

/** @param {string} [name] @param {string} [number] */
export async function showTracks(name, number) {
  byId("track").hidden = true;
  await list();
  if (!name) return;
  const own = `tracks/${encodeURIComponent(name)}`;
  if (own !== path) byId("update-problems").replaceChildren();
  path = own;
  const versions = await listVersions();
  const version = versions[Number(number) - 1] ?? versions[versions.length - 1];
  const [results, scores] = [html("div"), html("div")];
  byId("version").replaceChildren(results, scores);
  byId("track").hidden = false;
  byId("track").focus();
  await showJob(results, version.job.id, `Version ${version.number}`);

  /** @type {Score[]} */
  const summaries = (await call("GET", `${own}/scores?version=${version.number}`)).summaries;
  if (summaries.length) {
    scores.append(
      html("h3", {}, "How the earlier forecasts did"),
      paragraph("quiet", "WIS is the weighted interval score, in cases. Lower is better."),
      table(["ahead", "forecasts", "WIS", "no-change WIS", "in 50 %", "in 95 %"], summaries.map((row) =>
        [row.ahead, `${row.forecasts}`, rounded(row.wis), rounded(row.noChangeWis), percent(row.coverage50), percent(row.coverage95)])));
  }
  await Promise.all([list(), listVersions()]);
}

onSubmit(byId("update"), async ({ counts, keys }) => {
  const request = { counts: { name: counts.name, raw: await base64Of(counts) }, fitKeys: keys };

  // A refusal has room for only its first errors, so all of them are asked for.
  /** @type {{ version?: Version, isNew: boolean, problems: Problem[] }} */
  const change = await call("POST", `${path}/update`, request).catch((error) =>
    error instanceof Refusal && error.status === 400 ? call("POST", `${path}/update`, { ...request, validateOnly: true }) : Promise.reject(error));
  const outcome = !change.version ? "The update is refused, and the track is as it was."
    : change.isNew ? `Version ${change.version.number} is stored.` : "Nothing has changed, so there is no new version.";
  byId("update-problems").replaceChildren(html("li", { className: change.version ? "answer" : "error" }, outcome), ...change.problems.map((problem) => problemItem(problem)));
  if (change.isNew) location.hash = `${path}/${change.version?.number}`;
});

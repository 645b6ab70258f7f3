// The list of tracks, one track's versions, and updates to it.
/** @import { Problem, Track, Version } from "./types.js" */
import { BAD_REQUEST, Refusal, base64Of, call } from "./api.js";
import { byId, html, onSubmit, paragraph, problemItem, rounded, stateOf, table, timeOf } from "./dom.js";
import { showJob } from "./jobs.js";

/** @typedef {{ version?: Version, isNew: boolean, problems: Problem[] }} Change */

const HEADINGS = ["made", "counts up to", "rows", "cases", "added", "revised", "dropped", "state"];
const NO_TRACKS = "There are no tracks yet. To start one, make a forecast and keep it.";

// That of the track in view.
let path = "";

/** @param {Version} version @returns {string[]} */
function cellsOf({ job, lastDate, rows, total, added, revised, dropped }) {
  const counts = [rows, total, added, revised, dropped].map((count) => rounded(count));
  return [timeOf(job), lastDate, ...counts, stateOf(job)];
}

/** @param {Track} track @returns {(Node | string)[]} */
function trackRow({ name, versions: [latest] }) {
  const link = html("a", { href: `#tracks/${encodeURIComponent(name)}` }, name);
  return [link, `${latest.number}`, ...cellsOf(latest)];
}

/** @param {Version} version @returns {(Node | string)[]} */
function versionRow(version) {
  const link = html("a", { href: `#${path}/${version.number}` }, `version ${version.number}`);
  return [link, ...cellsOf(version)];
}

/** @returns {Promise<void>} */
async function list() {
  /** @type {{ tracks: Track[] }} */
  const { tracks } = await call("GET", "tracks?pageSize=1000");
  const headings = ["name", "versions", ...HEADINGS];
  const content = tracks.length ? table(headings, tracks.map(trackRow)) : paragraph("quiet", NO_TRACKS);
  byId("track-list").replaceChildren(content);
}

/** @returns {Promise<Version[]>} */
async function listVersions() {
  /** @type {Track} */
  const { name, versions } = await call("GET", path);
  const rows = versions.map(versionRow);
  byId("track-name").textContent = name;
  byId("versions").replaceChildren(table(["version", ...HEADINGS], rows));
  return versions;
}

/** @param {string} [name] @param {string} [number] @returns {Promise<void>} */
export async function showTracks(name, number) {
  byId("track").hidden = true;
  await list();
  if (!name) {
    return;
  }
  const track = `tracks/${encodeURIComponent(name)}`;
  if (track !== path) {
    byId("update-problems").replaceChildren();
  }
  path = track;
  const versions = await listVersions();
  const version = versions[Number(number) - 1] ?? versions[versions.length - 1];
  const shown = showJob(byId("version"), version.job.id, name);
  byId("track").hidden = false;
  byId("track").focus();
  await shown;
  await Promise.all([list(), listVersions()]);
}

/** @param {object} request @returns {Promise<Change>} */
async function sendUpdate(request) {
  try {
    return await call("POST", `${path}/update`, request);
  } catch (error) {
    if (error instanceof Refusal && error.status === BAD_REQUEST) {
      // A refusal has room for only its first errors, so all of them are asked for.
      return call("POST", `${path}/update`, { ...request, validateOnly: true });
    }
    throw error;
  }
}

/** @param {Change} change @returns {HTMLElement} */
function outcomeOf({ version, isNew }) {
  if (!version) {
    return html("li", { className: "error" }, "The update is refused, and the track is as it was.");
  }
  const text = isNew ? `Version ${version.number} is stored.` : "Nothing has changed, so there is no new version.";
  return html("li", { className: "answer" }, text);
}

/** @param {{ counts: File, keys: string, drop: string }} fields @returns {Promise<void>} */
async function update({ counts, keys, drop }) {
  const file = counts.name ? { name: counts.name, raw: await base64Of(counts) } : undefined;
  const dates = drop.split(/[\s,;]+/).filter(Boolean);
  const change = await sendUpdate({ counts: file, fitKeys: keys, drop: dates });
  const problems = change.problems.map((problem) => problemItem(problem));
  byId("update-problems").replaceChildren(outcomeOf(change), ...problems);
  if (change.isNew) {
    location.hash = `${path}/${change.version?.number}`;
  }
}

onSubmit(byId("update"), update);

// The scenario's text is the one source of truth. Sliders and arms edit it, and each valid text is run as a small preview.
/** @import { Description, Edit, Job, Model, Source } from "./types.js" */
import { base64Of, call, overviewAndFit, waitFor } from "./api.js";
import { diagram } from "./diagram.js";
import { byId, download, onSubmit, rounded, stateOf, withoutLabels } from "./dom.js";
import { FILE_NAME, markLines, showProblems, text } from "./editor.js";
import { reportOf } from "./report.js";
import { showSliders } from "./sliders.js";

const PREVIEW_MEMBERS = 1000;
const PAUSE_IN_TYPING = 300;

/** @type {Model[]} */
let models = [];
/** @type {Record<string, string>} */
const rawFiles = {};
/** @type {Map<string, Edit>} */
const edits = new Map();
let isDue = false;
let isDescribing = false;
let typingTimer = 0;
let previewCount = 0;
let previewId = "";
let starter = "";
/** @type {Description | undefined} */
let described;

/** @returns {Source} */
function source() {
  return { document: { name: FILE_NAME, text: text.value }, rawFiles };
}

/** @param {string[]} path @param {string} value @returns {void} */
function edit(path, value) {
  edits.set(JSON.stringify(path), { path, value });
  refresh();
}

/** One request at a time: changes that come meanwhile go together in the next. @returns {Promise<void>} */
async function refresh() {
  isDue = true;
  if (isDescribing) {
    return;
  }
  isDescribing = true;
  try {
    while (isDue) {
      const request = { source: source(), edits: [...edits.values()] };
      isDue = false;
      edits.clear();
      /** @type {Description} */
      const description = await call("POST", "scenarios:describe", request);
      if (text.value === request.source.document.text) {
        show(description);
      }
    }
  } finally {
    isDescribing = false;
  }
}

/** @param {Description} description @returns {void} */
function show(description) {
  if (text.value !== description.text) {
    text.value = description.text;
  }
  sessionStorage.setItem("scenario", text.value);
  showProblems(description.problems);
  byId("fault").textContent = "";
  byId("run").disabled = !description.valid;
  byId("preview").classList.toggle("stale", !description.valid);
  previewCount++;
  if (!description.valid) {
    byId("status").textContent = "Mend the scenario's errors to see new results.";
    return;
  }

  described = description;
  const { model } = description;
  byId("model").value = model.name;
  byId("about").textContent = model.about || model.title;
  byId("diagram").replaceChildren(diagram(model));
  byId("r0-label").textContent = description.hasFit ? "R0, as fitted" : "R0 at the medians";
  byId("r0").value = description.hasFit ? "…" : rounded(description.r0);
  byId("new-track").hidden = !description.hasFit;
  showSliders(description, (name, expression) => edit(["parameters", name], expression));
  offerParameters(description);
  preview(description, previewCount);
}

/** Keeps a new arm's choice, or else starts on an uncertain parameter. @param {Description} description @returns {void} */
function offerParameters({ model, parameters }) {
  const choice = byId("arm").elements.parameter;
  const names = model.parameters.map(({ name }) => name);
  const uncertain = parameters.find((value) => value.expression.includes("("));
  const chosen = names.includes(choice.value) ? choice.value : uncertain?.name;
  const options = names.map((name) => new Option(name, name, false, name === chosen));
  choice.replaceChildren(...options);
}

/**
 * A preview is a job like any other. Deleting the one before stops its work, and keeps the list of jobs short.
 * @param {string} id @returns {void}
 */
function dropPreview(id) {
  if (id) {
    call("DELETE", `jobs/${id}`).catch(() => null);
  }
}

/** @param {number} shown @param {number} members @returns {string} */
function sizeOfPreview(shown, members) {
  if (members > shown) {
    return `A preview of ${rounded(shown)} of ${rounded(members)} members`;
  }
  return members === 1 ? "1 member" : `${rounded(members)} members`;
}

/** @param {string} id @returns {Promise<void>} */
async function showFittedR0(id) {
  const { overview, fit } = await overviewAndFit(id);
  const { r0, rt } = fit;
  byId("r0-label").textContent = rt ? "rt at the last count" : "R0, as fitted";
  byId("r0").value = rounded((rt ?? r0)?.quantiles[overview.levels.indexOf(0.5)]);
}

/**
 * Only the latest preview may change the page.
 * @param {Description} description @param {number} count @returns {Promise<void>}
 */
async function preview({ members, repeats, hasFit }, count) {
  try {
    const small = { ...source(), members: Math.min(members, repeats * Math.ceil(PREVIEW_MEMBERS / repeats)) };
    /** @type {Job} */
    const job = await call("POST", "jobs", { source: small });
    if (count !== previewCount) {
      dropPreview(job.id);
      return;
    }
    dropPreview(previewId);
    previewId = job.id;
    await waitFor(job.id, (now) => {
      if (count === previewCount) {
        byId("status").textContent = `Preview: ${stateOf(now)}`;
      }
    });
    const report = await reportOf({ id: job.id });
    if (count !== previewCount) {
      return;
    }
    byId("preview").replaceChildren(report);
    byId("status").textContent = sizeOfPreview(small.members, members);
    if (hasFit) {
      await showFittedR0(job.id);
    }
  } catch (error) {
    if (count === previewCount) {
      byId("preview").classList.add("stale");
      throw error;
    }
  }
}

/** @param {string} scenario @returns {void} */
function load(scenario) {
  text.value = scenario;
  edits.clear();
  refresh();
}

/** @returns {Promise<void>} */
export async function showExplore() {
  if (models.length) {
    return;
  }
  models = (await call("GET", "models")).models;
  const options = models.map(({ name, title }) => new Option(`${name}: ${title}`, name));
  byId("model").replaceChildren(...options);
  const first = models.find((model) => model.name === "outbreak") ?? models[0];
  starter = first.starter;
  load(text.value || (sessionStorage.getItem("scenario") ?? starter));
}

/** @returns {void} */
function changeModel() {
  const isUntouched = [starter, ""].includes(text.value);
  if (isUntouched || confirm("Replace the scenario that you have changed with this model's starter?")) {
    starter = models[byId("model").selectedIndex].starter;
    load(starter);
  } else {
    byId("model").value = described?.model.name;
  }
}

/** @returns {Promise<void>} */
async function runInFull() {
  /** @type {Job} */
  const job = await call("POST", "jobs", { source: source() });
  location.hash = `jobs/${job.id}`;
}

/** @returns {Promise<void>} */
async function attachFiles() {
  for (const file of byId("files").files) {
    rawFiles[file.name] = await base64Of(file);
  }
  refresh();
}

/** @param {Record<string, string>} fields @returns {void} */
function addArm({ title, parameter, factor, from, length }) {
  if (described?.arms.includes(title) && !confirm(`There is an arm named ${title}. Change it?`)) {
    return;
  }
  const timing = length ? `from: ${from}, for: ${length}` : `from: ${from}`;
  const everyCell = withoutLabels(parameter);
  edit(["what_if", title, "interventions", "change"], `{ ${timing}, multiply: { ${everyCell}: ${factor} } }`);
}

/** @param {Record<string, string>} fields @returns {Promise<void>} */
async function startTrack({ title, replaces }) {
  const path = `tracks/${encodeURIComponent(title)}`;
  if (replaces) {
    await call("POST", `${path}/update`, { source: source() });
  } else {
    await call("POST", "tracks", { name: title, source: source() });
  }
  location.hash = path;
}

byId("model").onchange = changeModel;
byId("save").onclick = () => download(new Blob([text.value]), FILE_NAME);
byId("run").onclick = runInFull;
byId("files").onchange = attachFiles;
text.oninput = () => {
  markLines([]);
  clearTimeout(typingTimer);
  typingTimer = setTimeout(refresh, PAUSE_IN_TYPING);
};
onSubmit(byId("arm"), addArm);
onSubmit(byId("new-track"), startTrack);
addEventListener("pagehide", () => dropPreview(previewId));

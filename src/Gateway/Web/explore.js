// The scenario's text is the one source of truth. Sliders and arms edit it, and each valid text is run as a small preview.
/** @import { Description, Edit, Job, Model, Source } from "./types.js" */
import { base64Of, call, resultsOf } from "./api.js";
import { diagram } from "./diagram.js";
import { byId, download, onSubmit, rounded, stateOf } from "./dom.js";
import { FILE_NAME, markLines, showProblems, text } from "./editor.js";
import { fittedR0, resultViews } from "./results.js";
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

  const { model } = description;
  byId("model").value = model.name;
  byId("about").textContent = model.about || model.title;
  byId("diagram").replaceChildren(diagram(model));
  byId("r0-label").textContent = description.hasFit ? "R0, as fitted" : "R0 at the medians";
  byId("r0").value = description.hasFit ? "…" : rounded(description.r0);
  byId("new-track").hidden = !description.hasFit;
  showSliders(description, (name, expression) => edit(["parameters", name], expression));
  offerParameters(description);
  preview(description.members, previewCount);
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

/** @param {number} members @returns {string} */
function sizeOfPreview(members) {
  if (members > PREVIEW_MEMBERS) {
    return `A preview of ${rounded(PREVIEW_MEMBERS)} of ${rounded(members)} members`;
  }
  return members === 1 ? "1 member" : `${rounded(members)} members`;
}

/** Only the latest preview may change the page. @param {number} members @param {number} count @returns {Promise<void>} */
async function preview(members, count) {
  try {
    const small = { ...source(), members: Math.min(members, PREVIEW_MEMBERS) };
    /** @type {Job} */
    const job = await call("POST", "jobs", { source: small });
    if (count !== previewCount) {
      dropPreview(job.id);
      return;
    }
    dropPreview(previewId);
    previewId = job.id;
    const results = await resultsOf(job.id, (now) => {
      if (count === previewCount) {
        byId("status").textContent = `Preview: ${stateOf(now)}`;
      }
    });
    if (count !== previewCount) {
      return;
    }
    if (results.fit) {
byId("r0-label").textContent = results.fit.rt ? "rt at the last count" : "R0, as fitted";

      byId("r0").value = fittedR0(results);
    }
    byId("preview").replaceChildren(...resultViews(byId("preview"), results));
    byId("status").textContent = sizeOfPreview(members);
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
  load(sessionStorage.getItem("scenario") ?? first.starter);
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
  const timing = length ? `from: ${from}, for: ${length}` : `from: ${from}`;
  edit(["what_if", title, "interventions", "change"], `{ ${timing}, multiply: { ${parameter}: ${factor} } }`);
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

byId("model").onchange = () => load(models[byId("model").selectedIndex].starter);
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

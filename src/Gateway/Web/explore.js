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
let [isDue, isDescribing, typing, previewCount, previewId] = [false, false, 0, 0, ""];

/** @returns {Source} */
const source = () => ({ document: { name: FILE_NAME, text: text.value }, rawFiles });

/** @param {string[]} path @param {string} value */
function edit(path, value) {
  edits.set(JSON.stringify(path), { path, value });
  refresh();
}

// One request at a time: changes that come meanwhile go together in the next.
async function refresh() {
  isDue = true;
  if (isDescribing) return;
  isDescribing = true;
  try {
    while (isDue) {
      const [sent, batch] = [source(), [...edits.values()]];
      isDue = false;
      edits.clear();
      /** @type {Description} */
      const description = await call("POST", "scenarios:describe", { source: sent, edits: batch });
      if (text.value === sent.document.text) show(description);
    }
  } finally {
    isDescribing = false;
  }
}

/** @param {Description} description */
function show(description) {
  if (text.value !== description.text) text.value = description.text;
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
  const choice = byId("arm").elements.parameter;
  const chosen = model.parameters.find((parameter) => parameter.name === choice.value) ?? description.parameters.find((value) => value.expression.includes("("));
  choice.replaceChildren(...model.parameters.map(({ name }) => new Option(name, name, false, name === chosen?.name)));
  preview(description.members, previewCount);
}

// A preview is a job like any other. Deleting the one before stops its work, and keeps the list of jobs short.
function dropPreview(id = previewId) {
  if (id) call("DELETE", `jobs/${id}`).catch(() => {});
}

/** @param {number} members @param {number} count */
async function preview(members, count) {
  const isLatest = () => count === previewCount;
  const report = (/** @type {string} */ news) => isLatest() && (byId("status").textContent = news);
  try {
    /** @type {Job} */
    const job = await call("POST", "jobs", { source: { ...source(), members: Math.min(members, PREVIEW_MEMBERS) } });
    if (!isLatest()) return dropPreview(job.id);
    dropPreview();
    previewId = job.id;
    const results = await resultsOf(job.id, (now) => report(`Preview: ${stateOf(now)}`));
    if (!isLatest()) return;
    if (results.fit) byId("r0").value = fittedR0(results);
    byId("preview").replaceChildren(...resultViews(byId("preview"), results));
    report(members > PREVIEW_MEMBERS ? `A preview of ${rounded(PREVIEW_MEMBERS)} of ${rounded(members)} members` : `${rounded(members)} member${members === 1 ? "" : "s"}`);
  } catch (error) {
    if (!isLatest()) return;
    byId("preview").classList.add("stale");
    throw error;
  }
}

/** @param {string} scenario */
function load(scenario) {
  text.value = scenario;
  edits.clear();
  refresh();
}

export async function showExplore() {
  if (models.length) return;
  models = (await call("GET", "models")).models;
  byId("model").replaceChildren(...models.map((model) => new Option(`${model.name}: ${model.title}`, model.name)));
  load(sessionStorage.getItem("scenario") ?? (models.find((model) => model.name === "outbreak") ?? models[0]).starter);
}

byId("model").onchange = () => load(models[byId("model").selectedIndex].starter);
byId("save").onclick = () => download(new Blob([text.value]), FILE_NAME);
byId("run").onclick = async () => (location.hash = `jobs/${(await call("POST", "jobs", { source: source() })).id}`);
byId("files").onchange = async () => {
  for (const file of byId("files").files) rawFiles[file.name] = await base64Of(file);
  refresh();
};
text.oninput = () => {
  markLines([]);
  clearTimeout(typing);
  typing = setTimeout(refresh, PAUSE_IN_TYPING);
};
onSubmit(byId("arm"), ({ title, parameter, factor, from, length }) =>
  edit(["what_if", title, "interventions", "change"], `{ from: ${from}, ${length ? `for: ${length}, ` : ""}multiply: { ${parameter}: ${factor} } }`));
onSubmit(byId("new-track"), async ({ title }) => {
  await call("POST", "tracks", { name: title, source: source() });
  location.hash = `tracks/${encodeURIComponent(title)}`;
});
addEventListener("pagehide", () => dropPreview());

// The list of jobs, kept up to date while it is in view, and one job's results.
/** @import { Job } from "./types.js" */
import { call, hasEnded, resultsOf } from "./api.js";
import { button, byId, html, paragraph, rounded, stateOf, table, timeOf } from "./dom.js";
import { downloads, resultViews } from "./results.js";

const PAGE = 25;
const POLL = 1000;

let [wanted, timer, listed] = [PAGE, 0, ""];

/** @param {Job} job @returns {(Node | string)[]} */
const rowOf = (job) => [
  html("a", { href: `#jobs/${job.id}` }, job.name),
  timeOf(job),
  html("span", { id: `state-${job.id}` }),
  html("progress", { id: `progress-${job.id}`, max: job.totalMembers, ariaLabel: `Progress of ${job.name}` }),
  rounded(job.totalMembers),
  hasEnded(job)
    ? button("Delete", () => confirm(`Delete ${job.name} and its results?`) && call("DELETE", `jobs/${job.id}`).then(list))
    : button("Cancel", () => call("POST", `jobs/${job.id}/cancel`).then(list)),
];

async function list() {
  /** @type {{ jobs: Job[], nextPageToken: string }} */
  const { jobs, nextPageToken } = await call("GET", `jobs?pageSize=${wanted}`).finally(() => {
    clearTimeout(timer);
    timer = setTimeout(() => byId("jobs").hidden || list(), POLL);
  });

  // The table is rebuilt only when its rows change, so that the keyboard keeps its place.
  const rows = JSON.stringify(jobs.map((job) => [job.id, hasEnded(job)]));
  if (rows !== listed) {
    listed = rows;
    byId("job-list").replaceChildren(jobs.length ? table(["name", "submitted", "state", "progress", "members", ""], jobs.map(rowOf)) : paragraph("quiet", "There are no jobs yet."));
  }
  for (const job of jobs) {
    byId(`state-${job.id}`).textContent = stateOf(job);
    byId(`progress-${job.id}`).value = job.doneMembers;
  }
  byId("more-jobs").hidden = !nextPageToken;
}

/** Shows a job's progress and then its results, unless the user has gone elsewhere. @param {HTMLElement} place @param {string} id @param {string} [heading] */
export async function showJob(place, id, heading) {
  const [title, body] = [html("h3"), html("div")];
  place.replaceChildren(title, body);
  const results = await resultsOf(id, (job) => {
    title.textContent = heading ?? job.name;
    body.replaceChildren(paragraph("quiet", `${stateOf(job)}: ${rounded(job.doneMembers)} of ${rounded(job.totalMembers)} members`));
  });
  body.replaceChildren(...resultViews(body, results), downloads(id, results));
}

/** @param {string} [id] */
export async function showJobs(id) {
  byId("job").replaceChildren();
  await list();
  if (id) {
    const shown = showJob(byId("job"), encodeURIComponent(id));
    byId("job").focus();
    await shown;
  }
}

byId("more-jobs").onclick = () => {
  wanted *= 2;
  list();
};

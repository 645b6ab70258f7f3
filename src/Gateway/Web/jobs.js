// The list of jobs, kept up to date while it is in view, and one job's results.
/** @import { Job } from "./types.js" */
import { call, hasEnded, waitFor } from "./api.js";
import { button, byId, html, paragraph, rounded, stateOf, table, timeOf } from "./dom.js";
import { downloads, reportOf } from "./report.js";

const PAGE = 25;
const POLL = 1000;
const HEADINGS = ["name", "submitted", "state", "progress", "members", "action"];

let wanted = PAGE;
let timer = 0;
let listed = "";

/** @param {Job} job @returns {Promise<void>} */
async function remove(job) {
  if (confirm(`Delete ${job.name} and its results?`)) {
    await call("DELETE", `jobs/${job.id}`);
    await list();
  }
}

/** @param {Job} job @returns {Promise<void>} */
async function cancel(job) {
  await call("POST", `jobs/${job.id}/cancel`);
  await list();
}

/** @param {Job} job @returns {(Node | string)[]} */
function rowOf(job) {
  const { id, name, totalMembers } = job;
  return [
    html("a", { href: `#jobs/${id}` }, name),
    timeOf(job),
    html("span", { id: `state-${id}` }),
    html("progress", { id: `progress-${id}`, max: totalMembers, ariaLabel: `Progress of ${name}` }),
    rounded(totalMembers),
    hasEnded(job) ? button("Delete", () => remove(job)) : button("Cancel", () => cancel(job)),
  ];
}

/** @returns {void} */
function listAgainSoon() {
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (!byId("jobs").hidden) {
      list();
    }
  }, POLL);
}

/** @returns {Promise<void>} */
async function list() {
  /** @type {{ jobs: Job[], nextPageToken: string }} */
  const { jobs, nextPageToken } = await call("GET", `jobs?pageSize=${wanted}`).finally(listAgainSoon);

  // The table is rebuilt only when its rows change, so that the keyboard keeps its place.
  const rows = JSON.stringify(jobs.map((job) => [job.id, hasEnded(job)]));
  if (rows !== listed) {
    listed = rows;
    const content = jobs.length ? table(HEADINGS, jobs.map(rowOf)) : paragraph("quiet", "There are no jobs yet.");
    byId("job-list").replaceChildren(content);
  }
  for (const job of jobs) {
    byId(`state-${job.id}`).textContent = stateOf(job);
    byId(`progress-${job.id}`).value = job.doneMembers;
  }
  byId("more-jobs").hidden = !nextPageToken;
}

/**
 * Shows a job's progress and then its results, unless the user has gone elsewhere.
 * @param {HTMLElement} place @param {string} id @param {string} [track] @returns {Promise<void>}
 */
export async function showJob(place, id, track) {
  const status = html("p", { className: "quiet", role: "status" });
  const body = html("div", {}, status);
  place.replaceChildren(body);
  await waitFor(id, (job) => {
    status.textContent = `${stateOf(job)}: ${rounded(job.doneMembers)} of ${rounded(job.totalMembers)} members`;
  });
  const shown = { id, track };
  body.replaceChildren(...(await Promise.all([downloads(shown), reportOf(shown)])));
}

/** @param {string} [id] @returns {Promise<void>} */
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

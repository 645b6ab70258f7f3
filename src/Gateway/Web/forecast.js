// From a case file to a forecast, what-if arms and a track, with no scenario to write.
/** @import { Description, Job, Source } from "./types.js" */
import { BAD_REQUEST, Refusal, call } from "./api.js";
import { countsRead } from "./counts.js";
import { button, byId, html, onSubmit } from "./dom.js";
import { showJob } from "./jobs.js";

/** @typedef {{ action: string, strength: string, from: string, length: string }} Action */

const DAY = 86_400_000;
const MONDAY = 1;

// A forecast's arms are measured over so many days.
const DAYS_AHEAD = 84;

/** Each action's change to the model, from its strength as a share. @type {Record<string, (share: number) => string>} */
const CHANGES = {
  spraying: (share) => `multiply: { mu_v: 1 / (1 - ${share}) }`,
  repellent: (share) => `multiply: { beta_h: 1 - ${share}, beta_v: 1 - ${share} }`,
  isolation: (share) => `add: { rho: gamma * ${share} / (1 - ${share}) }`,
};

/** By the name of its arm. @type {Map<string, Action>} */
const actions = new Map();
/** The scenario that the server wrote, and the same with the arms. @type {Source | undefined} */
let plain;
/** @type {Source | undefined} */
let current;
let today = 0;
let offeredDate = "";

/** @param {number} day @returns {string} */
function dateOf(day) {
  return new Date(day * DAY).toISOString().slice(0, 10);
}

/** The coming Monday, or for old counts the first after them. A date that was typed stays. @returns {void} */
function offerNextMonday() {
  const now = Math.floor(Date.now() / DAY) + 1;
  const first = now > today && now < today + DAYS_AHEAD / 2 ? now : today;
  const field = byId("action").elements.from;
  const isUntouched = field.value === offeredDate;
  offeredDate = dateOf(first + ((7 + MONDAY - new Date(first * DAY).getUTCDay()) % 7));
  field.min = dateOf(today);
  field.max = dateOf(today + DAYS_AHEAD - 1);
  field.value = isUntouched ? offeredDate : field.value;
}

/**
 * Its start is counted from the last count, so that it stays ahead as a track goes on.
 * @param {Action} chosen @returns {string}
 */
function armOf({ action, strength, from, length }) {
  const wait = Math.max(0, Date.parse(from) / DAY - today);
  const change = CHANGES[action](Number(strength) / 100);
  return `{ interventions: { ${action}: { from: today + ${wait}, for: ${length}, ${change} } } }`;
}

/** @returns {void} */
function listActions() {
  const items = [...actions].map(([name, { strength, from, length }]) => {
    const remove = button(`Remove ${name}`, () => actions.delete(name) && run());
    const start = dateOf(Math.max(today, Date.parse(from) / DAY));
    return html("li", {}, `${name}: ${strength} %, from ${start} for ${length} days. `, remove);
  });
  byId("actions").replaceChildren(...items);
}

/** @param {Job} job @returns {Promise<void>} */
async function show(job) {
  listActions();
  await showJob(byId("answer"), job.id);
  byId("next-steps").hidden = false;
}

/** @returns {Promise<void>} */
async function run() {
  const source = /** @type {Source} */ (plain);
  const edits = [];
  for (const [name, action] of actions) {
    edits.push({ path: ["what_if", name], value: armOf(action) });
  }
  /** @type {Description} */
  const { text } = await call("POST", "scenarios:describe", { source, edits });
  current = { ...source, document: { name: source.document.name, text } };
  await show(await call("POST", "jobs", { source: current }));
}

/** @param {{ population: string }} fields @returns {Promise<void>} */
async function forecast({ population }) {
  const read = await countsRead();
  if (!read) {
    throw new Refusal(BAD_REQUEST, "First choose a case file, and a series in it that can be read.");
  }

  // No one means a part of a person, so 100.000 and 100,000 are the same.
  const people = Number(population.replace(/\D/g, ""));
  const { job, source } = await call("POST", "forecasts", { counts: read.counts, fitKeys: read.fitKeys, population: people });
  plain = source;
  current = source;
  today = Date.parse(read.lastDate) / DAY + 1;
  offerNextMonday();
  byId("answer").focus();
  await (actions.size ? run() : show(job));
}

/** @param {Action} action @returns {Promise<void>} */
async function tryAction(action) {
  let name = action.action;
  for (let number = 2; actions.has(name); number++) {
    name = `${action.action} ${number}`;
  }
  actions.set(name, action);
  byId("answer").focus();
  await run();
}

/** @param {{ title: string }} fields @returns {Promise<void>} */
async function keep({ title }) {
  await call("POST", "tracks", { name: title, source: current });
  location.hash = `tracks/${encodeURIComponent(title)}`;
}

/** Its first call shows whether the server wants a token. @returns {Promise<void>} */
export async function showForecast() {
  await call("GET", "jobs?pageSize=1");
}

onSubmit(byId("ask"), forecast);
onSubmit(byId("action"), tryAction);
onSubmit(byId("keep"), keep);

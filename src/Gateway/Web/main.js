// Chooses the view from the address, and shows whatever goes wrong.
import { Refusal, setToken } from "./api.js";
import { byId, onSubmit } from "./dom.js";
import { showExplore } from "./explore.js";
import { showForecast } from "./forecast.js";
import { showJobs } from "./jobs.js";
import { showTracks } from "./tracks.js";

const UNAUTHORIZED = 401;

/** @type {Map<string, (...names: string[]) => Promise<void>>} */
const views = new Map([["forecast", showForecast], ["explore", showExplore], ["jobs", showJobs], ["tracks", showTracks]]);

/** @param {string} chosen @returns {void} */
function reveal(chosen) {
  for (const id of [...views.keys(), "sign-in"]) {
    byId(id).hidden = id !== chosen;
  }
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.getAttribute("href") === `#${chosen}` ? "page" : null;
  }
}

/** @returns {Promise<void>} */
async function route() {
  const path = location.hash.slice(1);
  const [name, ...rest] = path.split("/").map(decodeURIComponent);
  byId("fault").textContent = "";
  reveal(views.has(name) ? name : "forecast");
  const show = views.get(name) ?? showForecast;
  await show(...rest);
}

/** @param {PromiseRejectionEvent} event @returns {void} */
function showFault(event) {
  if (event.reason instanceof Refusal) {
    event.preventDefault();
  }
  if (event.reason.status === UNAUTHORIZED) {
    reveal("sign-in");
    byId("token").focus();
    byId("fault").textContent = byId("token").value && "That is not this server's token.";
  } else {
    byId("fault").textContent = event.reason.message;
  }
}

addEventListener("unhandledrejection", showFault);
addEventListener("hashchange", route);
onSubmit(byId("sign-in"), () => {
  setToken(byId("token").value);
  route();
});
route();

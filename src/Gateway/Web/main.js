// Chooses the view from the address, and shows whatever goes wrong.
import { Refusal, setToken } from "./api.js";
import { byId, onSubmit } from "./dom.js";
import { showExplore } from "./explore.js";
import { showJobs } from "./jobs.js";
import { showTracks } from "./tracks.js";

/** @type {Map<string, (...names: string[]) => Promise<void>>} */
const views = new Map([["explore", showExplore], ["jobs", showJobs], ["tracks", showTracks]]);

/** @param {string} chosen */
function reveal(chosen) {
  for (const id of [...views.keys(), "sign-in"]) byId(id).hidden = id !== chosen;
  document.querySelectorAll("nav a").forEach((link) => (link.ariaCurrent = link.getAttribute("href") === `#${chosen}` ? "page" : null));
}

async function route() {
  const [name, ...rest] = location.hash.slice(1).split("/").map(decodeURIComponent);
  byId("fault").textContent = "";
  reveal(views.has(name) ? name : "explore");
  await (views.get(name) ?? showExplore)(...rest);
}

addEventListener("unhandledrejection", (event) => {
  if (event.reason instanceof Refusal) event.preventDefault();
  if (event.reason.status === 401) {
    reveal("sign-in");
    byId("token").focus();
    byId("fault").textContent = byId("token").value && "That is not this server's token.";
  } else {
    byId("fault").textContent = event.reason.message;
  }
});
addEventListener("hashchange", route);
onSubmit(byId("sign-in"), () => {
  setToken(byId("token").value);
  route();
});
route();

// Leads a user through a case file: the choices that it needs, and what was read with them.
/** @import { CountsDescription, File64 } from "./types.js" */
import { base64Of, call } from "./api.js";
import { byId, html, paragraph, problemItem } from "./dom.js";
import { addReadouts } from "./readouts.js";
import { parsed } from "./report.js";

const EVERY_ROW = "";
const COUNT_COLUMN = "count-column";

// The codes of the errors that only say that a file holds several series.
const NEEDS_CHOICE = ["repeated-date", "undated-row-among-many", "total-of-other-rows", "subtotal-row"];

/** @type {File64 | undefined} */
let file;
/** @type {CountsDescription | undefined} */
let read;
let readings = 0;
let reading = Promise.resolve();

/** @returns {HTMLSelectElement[]} */
function labelChoices() {
  return [...byId("labels").querySelectorAll("select")];
}

/** JSON is YAML too, and keeps a label from being read as anything else. @returns {string} */
function fitKeys() {
  const chosen = labelChoices().filter((choice) => choice.value !== EVERY_ROW);
  const where = Object.fromEntries(chosen.map((choice) => [choice.name, choice.value]));
  const count = byId(COUNT_COLUMN).value;
  const boxes = [...byId("reading").querySelectorAll("input:checked")];
  const lines = [
    chosen.length ? `where: ${JSON.stringify(where)}` : "",
    count ? `columns: ${JSON.stringify({ count })}` : "",
    ...boxes.map((box) => box.value),
    byId("more-keys").value,
  ];
  return lines.filter(Boolean).join("\n");
}

/** A choice that the last file had too is kept. @param {CountsDescription} description @returns {void} */
function offerColumns({ labels, numberColumns }) {
  const before = new Map(labelChoices().map((choice) => [choice.name, choice.value]));
  const fields = labels.map(({ name, values }) => {
    const sorted = values.toSorted(new Intl.Collator(undefined, { numeric: true }).compare);
    const options = sorted.map((value) => new Option(value, value, false, value === before.get(name)));
    return html("label", {}, name, html("select", { name }, new Option("(every row)", EVERY_ROW), ...options));
  });
  byId("labels").replaceChildren(...fields);

  const count = byId(COUNT_COLUMN);
  const columns = numberColumns.map((name) => new Option(name, name, false, name === count.value));
  count.replaceChildren(new Option("(find it)", ""), ...columns);
}

/** @param {CountsDescription} description @returns {void} */
function showRead({ summary, chart, problems }) {
  const isUnchosen = labelChoices().some((choice) => choice.value === EVERY_ROW);
  const needsChoice = isUnchosen && problems.some((problem) => NEEDS_CHOICE.includes(problem.code));
  const shown = needsChoice ? [] : problems.filter((problem) => problem.code !== "counts-read");
  const figure = html("figure", { ariaLabel: "The counts that were read" }, ...parsed(chart).querySelectorAll("svg"));
  addReadouts(figure);
  byId("read").replaceChildren(
    paragraph("answer", needsChoice ? "This file holds several series. Choose one in the lists above." : summary),
    html("ul", {}, ...shown.map((problem) => problemItem(problem))),
    chart ? figure : "",
  );
}

/** Only the latest reading may change the page. @param {boolean} listColumns @returns {Promise<void>} */
async function describe(listColumns) {
  const number = ++readings;
  const keys = fitKeys();
  read = undefined;

  // A forecast of other counts would pass for one of these.
  byId("answer").replaceChildren();
  byId("next-steps").hidden = true;
  byId("read").replaceChildren(paragraph("quiet", "Reading the file…"));
  /** @type {CountsDescription} */
  const description = await call("POST", "counts:describe", { counts: file, fitKeys: keys, listColumns }).catch((error) => {
    byId("read").replaceChildren();
    throw error;
  });
  if (number !== readings) {
    return;
  }
  if (listColumns) {
    offerColumns(description);
  }
  if (fitKeys() !== keys) {
    await describe(false);
    return;
  }
  read = description;
  showRead(description);
}

/** @param {File | undefined} chosen @returns {Promise<void>} */
async function open(chosen) {
  if (chosen) {
    byId("fault").textContent = "";
    file = { name: chosen.name, raw: await base64Of(chosen) };
    byId("reading").hidden = false;
    await describe(true);
  }
}

/**
 * Null until a file has been read with no error.
 * @returns {Promise<{ counts: File64, fitKeys: string, lastDate: string } | null>}
 */
export async function countsRead() {
  await reading;
  return file && read?.summary ? { counts: file, fitKeys: fitKeys(), lastDate: read.lastDate } : null;
}

byId("case-file").onchange = () => {
  reading = open(byId("case-file").files[0]);
};
byId("reading").onchange = (/** @type {Event} */ { target }) => {
  reading = describe(target === byId("more-keys"));
};
byId("forecast").ondragover = (/** @type {DragEvent} */ event) => event.preventDefault();
byId("forecast").ondrop = (/** @type {DragEvent} */ event) => {
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    byId("case-file").files = event.dataTransfer.files;
    reading = open(event.dataTransfer.files[0]);
  }
};

// Calls the public JSON API. The token lasts as long as the tab.
/** @import { Job } from "./types.js" */

// In Base64 this leaves room for the rest of a request. A longer file is packed, which brings most tables under it.
const LARGEST_FILE = 11e6;
const LARGEST_UNPACKED = 500e6;
const LARGEST_LEFT_PLAIN = 1e6;
const BYTES_AT_ONCE = 0x8000;

export const BAD_REQUEST = 400;

export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} token @returns {void} */
export function setToken(token) {
  sessionStorage.setItem("token", token);
}

/** @param {string} method @param {string} path @param {object} [body] @returns {Promise<Response>} */
async function send(method, path, body) {
  const token = sessionStorage.getItem("token");
  const response = await fetch(`v1/${path}`, {
    method,
    headers: token ? { authorization: `Bearer ${token}` } : {},
    body: body && JSON.stringify(body),
    keepalive: method === "DELETE",
  }).catch(() => {
    throw new Refusal(0, "The server does not answer. Check that it is running.");
  });
  if (!response.ok) {
    const reply = await response.json().catch(() => null);
    throw new Refusal(response.status, reply?.error?.message ?? `The server answered ${response.status}.`);
  }
  return response;
}

/** @param {string} method @param {string} path @param {object} [body] @returns {Promise<any>} */
export async function call(method, path, body) {
  const response = await send(method, path, body);
  return response.json();
}

/** The messages of a reply that has one on each line. @param {string} path @returns {AsyncGenerator<any>} */
async function* stream(path) {
  const response = await send("GET", path);
  const body = /** @type {ReadableStream} */ (response.body);
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinishedLine = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinishedLine + chunk.value).split("\n");
    unfinishedLine = lines.pop() ?? "";
    for (const line of lines) {
      const message = JSON.parse(line);
      if (message.error?.code) {
        throw new Refusal(500, message.error.message);
      }
      yield message;
    }
  }
}

/** @param {Job} job @returns {boolean} */
export function hasEnded(job) {
  return !["STATE_QUEUED", "STATE_RUNNING"].includes(job.state);
}

/** @param {string} id @param {(job: Job) => void} onNews @returns {Promise<void>} */
export async function waitFor(id, onNews) {
  for await (const job of stream(`jobs/${id}/watch`)) {
    onNews(job);
  }
}

/**
 * An overview comes first whatever is asked for. It then lacks its warnings, and so is quick.
 * @param {string} id @returns {Promise<{ overview: any, fit: any }>}
 */
export async function overviewAndFit(id) {
  let overview;
  let fit;
  for await (const part of stream(`jobs/${id}/results?only=fit`)) {
    overview ??= part.overview;
    fit ??= part.fit;
  }
  return { overview, fit };
}

/** @param {string} id @param {string} name @returns {Promise<Blob>} */
export async function fileOf(id, name) {
  const response = await send("GET", `jobs/${id}/files/${name}`);
  return response.blob();
}

/** Workbooks, zips and gzips gain nothing. @param {File} file @returns {Promise<Blob>} */
async function packed(file) {
  const isPlainTable = /\.(csv|tsv|txt|dat)$/i.test(file.name);
  if (!isPlainTable || file.size <= LARGEST_LEFT_PLAIN || file.size > LARGEST_UNPACKED) {
    return file;
  }
  const stream = file.stream().pipeThrough(new CompressionStream("gzip"));
  return new Response(stream).blob();
}

/** @param {File} file @returns {Promise<string>} */
export async function base64Of(file) {
  const content = await packed(file);
  if (content.size > LARGEST_FILE) {
    const mend = "export a part of it, or use the zika command, which reads up to 500 MB and sends only the chosen rows";
    throw new Refusal(BAD_REQUEST, `${file.name} is over this page's limit of 11 MB, even packed; ${mend}.`);
  }
  const bytes = new Uint8Array(await content.arrayBuffer());
  const letters = [];
  for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE) {
    const part = bytes.subarray(start, start + BYTES_AT_ONCE);
    letters.push(String.fromCharCode(...part));
  }
  return btoa(letters.join(""));
}

// Places a model's compartments. Those that flows join share a band of rows, and each stands to the right of those that feed it.
/** @import { Flow, Model } from "./types.js" */

/** @typedef {{ column: number, row: number }} Cell */

/** The flows between two compartments. @param {Flow[]} flows @returns {Flow[]} */
export function linksIn(flows) {
  return flows.filter((flow) => flow.source && flow.target);
}

/** @param {string[]} names @param {Flow[]} links @returns {string[][]} */
function bandsOf(names, links) {
  const leaders = new Map(names.map((name) => [name, name]));
  for (const { source, target } of links) {
    const kept = leaders.get(source) ?? source;
    const joined = leaders.get(target);
    for (const [name, leader] of leaders) {
      leaders.set(name, leader === joined ? kept : leader);
    }
  }
  const distinct = [...new Set(leaders.values())];
  return distinct.map((leader) => names.filter((name) => leaders.get(name) === leader));
}

/** @param {string[]} names @param {Flow[]} links @returns {number[]} */
function columnsOf(names, links) {
  const columns = names.map(() => 0);
  for (const [from, name] of names.entries()) {
    for (const link of links.filter(({ source }) => source === name)) {
      // A flow back to an earlier compartment, as when immunity wanes, moves nothing.
      const to = names.indexOf(link.target);
      if (to > from) {
        columns[to] = Math.max(columns[to], columns[from] + 1);
      }
    }
  }
  return columns;
}

/**
 * The row of the compartment that infects this one, or else of the last placed that feeds it.
 * @param {Flow[]} inward @param {Map<string, number>} rows @returns {number}
 */
function feedersRow(inward, rows) {
  const infection = inward.findLast((link) => link.infection && rows.has(link.source));
  const sources = inward.map((link) => link.source);
  const latest = [...rows.keys()].findLast((name) => sources.includes(name));
  return rows.get(infection?.source ?? latest ?? "") ?? 0;
}

/** @param {Model} model @returns {Map<string, Cell>} */
export function layOut({ compartments, flows }) {
  const names = compartments.map((compartment) => compartment.name);
  const links = linksIn(flows);
  const columns = columnsOf(names, links);
  const cells = new Map();
  let firstRow = 0;
  for (const band of bandsOf(names, links)) {
    /** @type {number[]} */
    const firstFree = [];
    /** @type {Map<string, number>} */
    const rows = new Map();
    for (const name of band) {
      const column = columns[names.indexOf(name)];
      const inward = links.filter((link) => link.target === name);
      const row = Math.max(firstFree[column] ?? 0, feedersRow(inward, rows));
      firstFree[column] = row + 1;
      rows.set(name, row);
      cells.set(name, { column, row: firstRow + row });
    }
    firstRow += Math.max(...rows.values()) + 1;
  }
  return cells;
}

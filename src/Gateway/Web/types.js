// The parts of the API's messages that the page reads, in their JSON form. A number that is not finite comes as a string.

/**
 * @typedef {{ name: string, text?: string, raw?: string }} File64
 * @typedef {{ document: File64, rawFiles: Record<string, string>, members?: number }} Source
 * @typedef {{ path: string[], value: string }} Edit
 * @typedef {{ severity: string, message: string, file: string, line: number, column: number }} Problem
 * @typedef {{ name: string, min: number, max: number, unit: string, about: string }} Parameter
 * @typedef {{ name: string, infected: boolean, about: string }} Compartment
 * @typedef {{ name: string, source: string, target: string, rate: string, infection: boolean }} Flow
 * @typedef {{ name: string, title: string, about: string, starter: string,
 *   parameters: Parameter[], compartments: Compartment[], flows: Flow[] }} Model
 * @typedef {{ name: string, expression: string, median: number }} Value
 * @typedef {{ text: string, valid: boolean, problems: Problem[], model: Model, parameters: Value[],
 *   r0: number, members: number, hasFit: boolean }} Description
 * @typedef {{ id: string, name: string, state: string, createTime: string, totalMembers: string, doneMembers: string,
 *   error: string, activity: string }} Job
 * @typedef {{ mean: number, quantiles: number[] }} Statistics
 * @typedef {{ arm: string, name: string, statistics: Statistics }} StatisticsRow
 * @typedef {{ arm: string, measure: string, effect: string, statistics: Statistics }} EffectRow
 * @typedef {{ arm: string, day: number, date: string, output: string, statistics: Statistics }} BandRow
 * @typedef {{ arm: string, day: number, date: string, values: number[] }} SeriesRow
 * @typedef {{ firstDate: string, lastDate: string, count: number, predicted: Statistics, location: string }} CountRow
 * @typedef {{ observes: string, fitted: CountRow[], forecast: CountRow[], r0?: Statistics, rt?: Statistics,
 *   chanceOfGrowth?: number }} Fit
 * @typedef {{ name: string, members: number, arms: string[], outputs: string[], mainOutput: string, levels: number[],
 *   failed: string, failures: { reason: string }[], warnings: string[], findings: { code: string, severity: string }[],
 *   resolvedScenario: string }} Overview
 * @typedef {{ overview: Overview, fit?: Fit, measures: StatisticsRow[], parameters: StatisticsRow[], effects: EffectRow[],
 *   bands: BandRow[], series: SeriesRow[] }} Results
 * @typedef {{ number: number, job: Job, rows: number, total: number, lastDate: string, added: number, revised: number }} Version
 * @typedef {{ name: string, versions: Version[] }} Track
 * @typedef {{ ahead: string, forecasts: number, wis: number, noChangeWis: number, coverage50: number, coverage95: number }} Score
 */
export {};

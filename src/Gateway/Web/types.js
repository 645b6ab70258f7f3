// The parts of the API's messages that the page reads, in their JSON form. A number that is not finite comes as a string.

/**
 * @typedef {{ name: string, text?: string, raw?: string }} File64
 * @typedef {{ document: File64, rawFiles: Record<string, string>, members?: number }} Source
 * @typedef {{ path: string[], value: string }} Edit
 * @typedef {{ severity: string, code: string, message: string, file: string, line: number, column: number }} Problem
 * @typedef {{ name: string, min: number, max: number, unit: string, about: string }} Parameter
 * @typedef {{ name: string, infected: boolean, about: string }} Compartment
 * @typedef {{ name: string, source: string, target: string, rate: string, infection: boolean }} Flow
 * @typedef {{ name: string, title: string, about: string, starter: string,
 *   parameters: Parameter[], compartments: Compartment[], flows: Flow[] }} Model
 * @typedef {{ name: string, expression: string, median: number }} Value
 * @typedef {{ text: string, valid: boolean, problems: Problem[], model: Model, parameters: Value[],
 *   r0: number, members: number, repeats: number, arms: string[], hasFit: boolean }} Description
 * @typedef {{ labels: { name: string, values: string[] }[], numberColumns: string[], summary: string, lastDate: string,
 *   chart: string, problems: Problem[] }} CountsDescription
 * @typedef {{ id: string, name: string, state: string, createTime: string, totalMembers: string, doneMembers: string,
 *   error: string, activity: string }} Job
 * @typedef {{ rows: number, total: number, added: number, revised: number, dropped: number }} VersionCounts
 * @typedef {VersionCounts & { number: number, job: Job, lastDate: string }} Version
 * @typedef {{ name: string, versions: Version[] }} Track
 */
export {};

// Answers each request on standard input (JSON Lines) with CP-SAT on one worker.
// `Seconds` is CP-SAT's own solve time: start-up and model building are left out, in its favour.
import readline from 'node:readline';

/**
 * A kernel.Task. A use is twice a resource's index, plus 1 if it is shared.
 * @typedef {{Arrival: number, Duration: number, Deadline: number, Processors: ?number[], Uses: ?number[]}} Task
 * @typedef {{Processors: string[], Resources: ?{Instances: number}[], Tasks: Task[]}} Problem
 * @typedef {{Problem: Problem, Seconds: number, Minimize: boolean}} Request
 * @typedef {{Status: string, Seconds: number, Makespan?: number, LowerBound?: number}} Answer
 * @typedef {{status?: number | string, wallTime: number, objectiveValue?: number, bestObjectiveBound?: number, solutionInfo?: string}} Response
 * @typedef {{createModel(model: object): Promise<unknown>, solve(model: unknown, options: object): Promise<{response: Response}>}} Solver
 */

// Named by a variable, so that the type checker does not need the package.
const library = 'or-tools-wasm/cp-sat';
/** @type {{CpSat: Solver}} */
const {CpSat} = await import(library);

/** @param {number} offset */
const constant = offset => ({offset});
/** @param {number} count */
const upTo = count => Array.from({length: count}, (_, i) => i);

/** A CpModelProto in which variable i is the start of task i, and constraint i its interval. */
class Model {
  /** @param {Task[]} tasks */
  constructor(tasks) {
    this.tasks = tasks;
    this.variables = tasks.map(t => ({domain: [t.Arrival, t.Deadline - t.Duration]}));
    /** @type {object[]} */
    this.constraints = tasks.map((_, i) => ({interval: this.interval(i)}));
    /** @type {object | undefined} */
    this.objective = undefined;
  }

  /** @param {number} i */
  interval(i) {
    const duration = this.tasks[i].Duration;
    return {start: {vars: [i], coeffs: [1]}, size: constant(duration), end: {vars: [i], coeffs: [1], offset: duration}};
  }

  /**
   * Returns an interval of task i for each of its options, of which one is present.
   * @param {number} i
   * @param {number} options
   */
  choose(i, options) {
    if (options === 1) return [i];
    const literals = upTo(options).map(() => this.variables.push({domain: [0, 1]}) - 1);
    this.constraints.push({exactlyOne: {literals}});
    return literals.map(chosen => this.constraints.push({enforcementLiteral: [chosen], interval: this.interval(i)}) - 1);
  }

  /**
   * @param {number} capacity
   * @param {number[]} intervals
   * @param {number[]} demands
   */
  cumulative(capacity, intervals, demands = intervals.map(() => 1)) {
    this.constraints.push({cumulative: {capacity: constant(capacity), intervals, demands: demands.map(constant)}});
  }

  /**
   * Keeps each writer of one processor or instance apart from its other holders.
   * @param {number[]} writers
   * @param {number[]} readers
   */
  exclude(writers, readers = []) {
    if (!readers.length) this.constraints.push({noOverlap: {intervals: writers}});
    else this.cumulative(readers.length, [...writers, ...readers], [...writers.map(() => readers.length), ...readers.map(() => 1)]);
  }

  /** @param {number} count */
  addProcessors(count) {
    if (this.tasks.some(t => t.Processors?.length !== 1)) this.cumulative(count, upTo(this.tasks.length));
    if (!this.tasks.some(t => t.Processors?.length)) return;
    /** @type {number[][]} */
    const on = upTo(count).map(() => []);
    this.tasks.forEach((t, i) => {
      const eligible = t.Processors?.length ? t.Processors : upTo(count);
      this.choose(i, eligible.length).forEach((interval, k) => on[eligible[k]].push(interval));
    });
    for (const intervals of on) this.exclude(intervals);
  }

  /** @param {{Instances: number}[]} resources */
  addResources(resources) {
    /** @type {number[][]} */
    const holders = upTo(2 * resources.length).map(() => []);
    this.tasks.forEach((t, i) => t.Uses?.forEach(use => holders[use].push(i)));
    resources.forEach(({Instances}, r) => {
      if (!holders[2 * r].length) return;
      const [writers, readers] = [2 * r, 2 * r + 1].map(use => holders[use].map(i => this.choose(i, Instances)));
      for (const k of upTo(Instances)) this.exclude(writers.map(options => options[k]), readers.map(options => options[k]));
    });
  }

  minimizeMakespan() {
    const makespan = this.variables.push({domain: [0, this.tasks.reduce((latest, t) => Math.max(latest, t.Deadline), 0)]}) - 1;
    this.constraints.push({linMax: {target: {vars: [makespan], coeffs: [1]}, exprs: this.tasks.map((_, i) => this.interval(i).end)}});
    this.objective = {vars: [makespan], coeffs: [1]};
  }
}

/** @type {Record<string, string>} */
const statuses = {
  0: 'unknown', 2: 'feasible', 3: 'infeasible', 4: 'feasible',
  UNKNOWN: 'unknown', FEASIBLE: 'feasible', INFEASIBLE: 'infeasible', OPTIMAL: 'feasible',
};

/**
 * @param {Request} request
 * @returns {Promise<Answer>}
 */
async function solve({Problem, Seconds, Minimize}) {
  if (Problem.Tasks.some(t => t.Arrival + t.Duration > t.Deadline)) return {Status: 'infeasible', Seconds: 0};
  const model = new Model(Problem.Tasks.filter(t => t.Duration > 0));
  model.addProcessors(Problem.Processors.length);
  model.addResources(Problem.Resources ?? []);
  if (Minimize) model.minimizeMakespan();
  const {variables, constraints, objective} = model;
  const {response} = await CpSat.solve(await CpSat.createModel({variables, constraints, objective}), {numWorkers: 1, maxTimeInSeconds: Seconds});
  const Status = statuses[response.status ?? 0];
  if (!Status) throw Error(response.solutionInfo);
  if (Status !== 'feasible' || !Minimize) return {Status, Seconds: response.wallTime};
  return {Status, Seconds: response.wallTime, Makespan: response.objectiveValue, LowerBound: Math.ceil(response.bestObjectiveBound ?? 0)};
}

const warmUp = upTo(12).map(i => ({Arrival: 0, Duration: 10 + i, Deadline: 90, Processors: [i % 3], Uses: [2 * (i % 5)]}));
await solve({Problem: {Processors: ['0', '1', '2'], Resources: upTo(5).map(() => ({Instances: 1})), Tasks: warmUp}, Seconds: 10, Minimize: false});
for await (const line of readline.createInterface({input: process.stdin})) {
  const answer = JSON.stringify(await solve(JSON.parse(line)));
  await new Promise(written => process.stdout.write(answer + '\n', written));
}
process.exit(0);

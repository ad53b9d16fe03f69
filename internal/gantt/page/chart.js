// The chart, as page_data.go describes it. The page joins this file, view.js, paint.js,
// wider.js and controls.js into one script.
/* exported Chart */
"use strict";

/**
 * What page_data.go writes. A time is a count of ticks, as a string.
 * @typedef {object} JobData
 * @property {string} name
 * @property {string} processor
 * @property {number} colour
 * @property {string} arrival
 * @property {string} start
 * @property {string} duration
 * @property {string | null} deadline
 * @property {string} [shift] how much earlier this copy of a job that wraps is drawn
 * @property {boolean} [critical]
 * @property {[string, string][]} [facts]
 */

/**
 * @typedef {{time: string, share: number, amount: string}} Level
 * @typedef {[job: number, row: number, shared: number]} Bar
 * @typedef {[before: number, after: number, fromStart: number, critical: number]} Link
 * @typedef {{name: string, load: string, rows: number, bars: Bar[], levels?: Level[], capacity?: string}} Lane
 * @typedef {"Processors" | "Resources" | "Pools" | "Tasks"} Kind
 * @typedef {{kind: Kind, title: string, loadTitle: string, windows: boolean, lanes: Lane[]}} Section
 * @typedef {{day: string, origin: string, dates: boolean, zone: string}} Clock
 */

/**
 * @typedef {object} ChartData
 * @property {boolean} scheduled
 * @property {string} unit
 * @property {number} decimals
 * @property {string} base
 * @property {string} from
 * @property {string} to
 * @property {string} round "0" unless the table repeats
 * @property {number[]} steps the round distances between ticks
 * @property {Clock | null} clock
 * @property {string[]} palette
 * @property {JobData[]} jobs
 * @property {Link[]} links
 * @property {Section[]} sections
 */

/**
 * A job's numbers are for drawing, and count from the chart's base.
 * @typedef {{data: JobData, arrival: number, start: number, finish: number, deadline: number | null}} Job
 */

class Chart {
  /** @param {ChartData} data */
  constructor(data) {
    this.data = data;
    this.base = BigInt(data.base);
    this.from = this.offset(data.from);
    this.to = this.offset(data.to);
    /** @type {Job[]} */
    this.jobs = data.jobs.map((job) => {
      /** @param {string} ticks */
      const drawnAt = (ticks) => this.offset(ticks) - Number(job.shift ?? 0);
      return {
        data: job,
        arrival: drawnAt(job.arrival),
        start: drawnAt(job.start),
        finish: drawnAt(job.start) + Number(job.duration),
        deadline: job.deadline === null ? null : drawnAt(job.deadline),
      };
    });
    this.end = this.jobs.reduce((end, job) => Math.max(end, job.deadline ?? 0), this.to);
  }

  /** @param {string} ticks */
  offset(ticks) {
    return Number(BigInt(ticks) - this.base);
  }

  /**
   * Prints ticks exactly in the user's unit, without the unit's name.
   * @param {bigint} ticks
   * @returns {string}
   */
  format(ticks) {
    if (ticks < 0n) return "-" + this.format(-ticks);
    const decimals = Math.max(this.data.decimals, 0);
    const digits = ticks.toString().padStart(decimals + 1, "0");
    const point = digits.length - decimals;
    const fraction = digits.slice(point).replace(/0+$/, "");
    return digits.slice(0, point) + (fraction && "." + fraction);
  }

  /** @param {bigint | string} ticks */
  time(ticks) {
    return `${this.format(BigInt(ticks))} ${this.data.unit}`.trim();
  }

  /**
   * Prints a point in time as the input wrote such times.
   * @param {bigint | string} ticks
   */
  instant(ticks) {
    const { clock } = this.data;
    return clock ? localTime(BigInt(ticks), clock) + clock.zone : this.time(ticks);
  }

  /**
   * Labels an offset on the ruler.
   * @param {number} offset
   */
  label(offset) {
    const ticks = BigInt(Math.round(offset));
    if (!this.data.clock) return (this.base ? "+" : "") + this.format(ticks);
    const [date, time] = localTime(this.base + ticks, this.data.clock).split(" ");
    return time === undefined || time === "00:00" ? date : time;
  }

  /**
   * @param {Job} job
   * @returns {[string, string][]} its facts, each with a label
   */
  details(job) {
    const { processor, arrival, start, duration, deadline } = job.data;
    const finish = BigInt(start) + BigInt(duration);
    const scheduled = this.data.scheduled;
    /** @type {[string, string][]} */
    const facts = [
      ["processor", processor],
      ["arrival", this.instant(arrival)],
      ["start", scheduled ? this.instant(start) : ""],
      ["duration", this.time(duration)],
      ["finish", scheduled ? this.instant(finish) : ""],
      ["deadline", deadline === null ? "none" : this.instant(deadline)],
      [scheduled ? "slack" : "laxity", deadline === null ? "" : this.time(BigInt(deadline) - finish)],
      ["exclusive", this.resources(job, 0)],
      ["shared", this.resources(job, 1)],
      ...(job.data.facts ?? []),
    ];
    return facts.filter(([, value]) => value !== "");
  }

  /**
   * @param {Job} job
   * @param {number} shared
   */
  resources(job, shared) {
    const mostNamed = 12;
    const lanes = this.data.sections.find((section) => section.kind === "Resources")?.lanes ?? [];
    const held = lanes.filter((lane) => lane.bars.some((bar) => this.jobs[bar[0]] === job && bar[2] === shared));
    const named = held.slice(0, mostNamed).map((lane) => lane.name).join(", ");
    return held.length > mostNamed ? `${named} and ${held.length - mostNamed} more` : named;
  }
}

/**
 * Prints a time of day, after its date if the clock has dates. Seconds appear when they are not 0.
 * @param {bigint} ticks
 * @param {Clock} clock
 */
function localTime(ticks, clock) {
  const second = 1_000_000_000n;
  const elapsed = (ticks * 86_400n * second) / BigInt(clock.day);
  const seconds = Number(BigInt(clock.origin) + elapsed / second);
  const moment = new Date(seconds * 1000);
  if (Number.isNaN(moment.getTime())) return ticks.toString();
  const [date, time] = moment.toISOString().split("T");
  const hours = clock.dates ? `${date} ${time.slice(0, 2)}` : String(Math.floor(seconds / 3600)).padStart(2, "0");
  const fraction = (elapsed % second).toString().padStart(9, "0").replace(/0+$/, "");
  const rest = time.slice(5, 8) + (fraction && "." + fraction);
  return hours + time.slice(2, 5) + (rest === ":00" ? "" : rest);
}

// The part of the chart that is in view, and where its lanes lie.
/* exported View, RULER_HEIGHT, LOAD_WIDTH, MARK_HEIGHT, slotOf */

/**
 * A band is a stripe of the page: a lane, or without one its section's heading.
 * @typedef {{section: Section, lane: Lane | null, top: number, height: number, note: string}} Band
 */

// Measures, in CSS pixels.
const RULER_HEIGHT = 26;
const LOAD_WIDTH = 66;
const MARK_HEIGHT = 9;
const HEADING_HEIGHT = 30;
const TALLEST_LANE = 240;
const THINNEST_ROW = 3;
const POOL_HEIGHT = 56;

/** In a section with more lanes than this, a selection hides the lanes that lack it. */
const MANY_LANES = 60;

/**
 * Returns where a row lies in its band. Past a point, neighbouring rows share a slot.
 * @param {Band} band
 * @param {Lane} lane
 * @param {number} row
 */
function slotOf(band, lane, row) {
  const whole = band.height - 3 - (band.section.kind === "Processors" && !band.section.windows ? MARK_HEIGHT : 0);
  const count = Math.min(lane.rows, TALLEST_LANE / THINNEST_ROW);
  const index = Math.floor((row * count) / lane.rows);
  return { index, top: band.top + (index * whole) / count, height: whole / count, whole };
}

class View {
  /** @param {Chart} chart */
  constructor(chart) {
    this.chart = chart;
    this.from = chart.from;
    this.to = chart.to;
    this.left = 0; // where the plot lies on the canvas
    this.width = 1;
    /** @type {Job | null} */
    this.hovered = null;
    /** @type {Job | null} */
    this.selected = null;
    this.query = "";
    /** @type {Set<Job>} */
    this.matches = new Set();
    /** @type {Set<Section>} */
    this.folded = new Set();
    /** @type {Band[]} */
    this.bands = [];
    this.height = 0;
  }

  /** @param {number} time */
  x(time) {
    return this.left + ((time - this.from) / (this.to - this.from)) * this.width;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.from + ((x - this.left) / this.width) * (this.to - this.from);
  }

  /**
   * Shows a span of time that starts as near to `from` as the chart allows.
   * @param {number} from
   * @param {number} span
   */
  show(from, span) {
    span = this.allowed(span);
    this.from = Math.max(this.chart.from, Math.min(from, this.chart.end - span));
    this.to = this.from + span;
  }

  /**
   * A view is at least a tick wide, and wide enough for a number to tell its ends apart.
   * @param {number} span
   */
  allowed(span) {
    return Math.min(Math.max(span, 1, this.to * 2 ** -48), this.chart.end - this.chart.from);
  }

  /**
   * @param {number} factor above 1 to zoom in
   * @param {number} x the place that stays still
   */
  zoom(factor, x = this.left + this.width / 2) {
    const span = this.allowed((this.to - this.from) / factor);
    this.show(this.timeAt(x) - ((x - this.left) / this.width) * span, span);
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.show(this.timeAt(this.left + pixels), this.to - this.from);
  }

  /** @param {Job} job */
  zoomTo(job) {
    const span = Math.max(5 * (job.finish - job.start), 10);
    this.show((job.start + job.finish - span) / 2, span);
  }

  /** @param {string} query */
  search(query) {
    this.query = query.trim().toLowerCase();
    this.matches = new Set(this.query ? this.chart.jobs.filter((job) => this.found(job.data.name)) : []);
  }

  /** @param {string} name */
  found(name) {
    return name.toLowerCase().includes(this.query);
  }

  /**
   * @param {Section} section
   * @param {Lane} lane
   */
  shows(section, lane) {
    const jobs = this.chart.jobs;
    if (lane.levels) return true; // a pool's use is the setting for any task
    if (this.selected && (this.query || section.lanes.length > MANY_LANES)) {
      return lane.bars.some(([job]) => jobs[job] === this.selected);
    }
    return this.found(lane.name) || lane.bars.some(([job]) => this.matches.has(jobs[job]));
  }

  /** Stacks the bands that the search, the selection and the folds leave. */
  layOut() {
    this.bands = [];
    this.height = RULER_HEIGHT;
    /** @type {(section: Section, lane: Lane | null, height: number, note: string) => void} */
    const add = (section, lane, height, note) => {
      this.bands.push({ section, lane, top: this.height, height, note });
      this.height += height;
    };
    for (const section of this.chart.data.sections) {
      const lanes = section.lanes.filter((lane) => this.shows(section, lane));
      const [shown, all] = [lanes, section.lanes].map((list) => list.length.toLocaleString("en"));
      add(section, null, HEADING_HEIGHT, shown === all ? all : `${shown} of ${all}`);
      for (const lane of this.folded.has(section) ? [] : lanes) {
        const marked = section.kind === "Processors" && !section.windows;
        const height = marked ? 26 + MARK_HEIGHT : Math.min(20 * lane.rows, TALLEST_LANE);
        add(section, lane, (lane.levels ? POOL_HEIGHT : height) + 3, "");
      }
    }
  }

  /**
   * Returns the index of the first band that ends below y.
   * @param {number} y
   */
  bandIndex(y) {
    let [low, high] = [0, this.bands.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const band = this.bands[middle];
      if (band.top + band.height > y) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /**
   * Returns the job whose bar is nearest to a point, or else whose window holds it.
   * @param {Band} band
   * @param {number} x
   * @param {number} y
   */
  jobAt(band, x, y) {
    const { lane, section } = band;
    const reach = 4;
    if (!lane || x < this.left - reach || x > this.left + this.width + reach) return null;
    let nearest = null;
    let least = reach + 1;
    for (const [index, row] of lane.bars) {
      const job = this.chart.jobs[index];
      const slot = slotOf(band, lane, row);
      if (y < slot.top || y > slot.top + slot.height) continue;
      let distance = Math.max(this.x(job.start) - x, x - this.x(job.finish), 0);
      if (job.start === job.finish) distance -= reach; // it lies on top of other bars
      if (section.windows && this.x(job.arrival) <= x && x <= this.x(job.deadline ?? job.finish)) {
        distance = Math.min(distance, reach);
      }
      if (distance < least) [nearest, least] = [job, distance];
    }
    return nearest;
  }
}

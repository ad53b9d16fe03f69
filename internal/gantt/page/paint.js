// Paints a view on a canvas. Only the lanes in sight are painted, and only the
// bars that add a pixel, so the size of the chart hardly matters.
/* global RULER_HEIGHT, LOAD_WIDTH, MARK_HEIGHT, slotOf, paintPool, paintLinks, paintRoundEnd */
/* exported Painter */

/** @typedef {{top: number, height: number}} Slot */

const MARGIN = 16;
const LABEL_INK = "#10151c";

class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   */
  constructor(canvas, view) {
    this.canvas = canvas;
    this.view = view;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.theme = { paper: "", track: "", grid: "", ink: "", quiet: "", deadline: "" };
    this.font = "12px " + getComputedStyle(canvas).fontFamily;
    this.hatches = view.chart.data.palette.map((colour) => this.hatch(colour));
    /** @type {number[]} */
    this.ticks = [];
    this.pen.font = this.font;
    const names = view.chart.data.sections.flatMap((section) => section.lanes.map((lane) => lane.name));
    const longest = names.sort((a, b) => b.length - a.length).slice(0, 200);
    this.widestName = Math.max(0, ...longest.map((name) => this.pen.measureText(name).width));
  }

  /** @param {string} colour */
  hatch(colour) {
    const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
    const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext("2d"));
    pen.fillStyle = colour + "24";
    pen.fillRect(0, 0, 8, 8);
    pen.strokeStyle = colour + "70";
    pen.lineWidth = 2;
    pen.stroke(new Path2D("M-2 2l4 -4M0 8l8 -8M6 10l4 -4"));
    return this.pen.createPattern(tile, "repeat") ?? colour;
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {number} scrolled
   */
  paint(width, height, scrolled) {
    const { pen, view } = this;
    this.prepare(width, height);
    pen.save();
    pen.translate(0, -scrolled);
    for (const band of view.bands.slice(view.bandIndex(scrolled), view.bandIndex(scrolled + height) + 1)) {
      if (band.lane) this.lane(band, band.lane);
      else this.heading(band);
    }
    paintLinks(this, scrolled, scrolled + height);
    pen.restore();
    paintRoundEnd(this, Math.min(height, view.height - scrolled));
    const focus = view.hovered ?? view.selected;
    if (focus) this.guides(focus, Math.min(height, view.height - scrolled));
    this.ruler(width);
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  prepare(width, height) {
    const { canvas, pen, view, theme } = this;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    Object.assign(canvas.style, { width: width + "px", height: height + "px" });
    const style = getComputedStyle(canvas);
    for (const name of /** @type {(keyof typeof theme)[]} */ (Object.keys(theme))) {
      theme[name] = style.getPropertyValue("--" + name);
    }
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = this.font;
    pen.textBaseline = "middle";
    view.left = Math.ceil(Math.min(this.widestName, width / 4)) + 2 * MARGIN;
    view.width = Math.max(width - view.left - LOAD_WIDTH, 1);
    this.ticks = this.roundTimes();
  }

  /** Returns round times, far enough apart for their labels. */
  roundTimes() {
    const { from, to, chart, width } = this.view;
    for (const step of chart.data.steps) {
      const room = (width * step) / (to - from);
      if (room < 70) continue;
      const first = Math.ceil(from / step);
      const ticks = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, n) => (first + n) * step);
      if (ticks.every((tick) => this.pen.measureText(chart.label(tick)).width + 30 <= room)) return ticks;
    }
    return [];
  }

  /** @type {(colour: string | CanvasPattern, x: number, y: number, width: number, height: number) => void} */
  box(colour, x, y, width, height) {
    this.pen.fillStyle = colour;
    this.pen.fillRect(x, y, width, height);
  }

  /** @type {(text: string, colour: string, align: CanvasTextAlign, x: number, y: number) => void} */
  text(text, colour, align, x, y) {
    this.pen.fillStyle = colour;
    this.pen.textAlign = align;
    this.pen.fillText(text, x, y);
  }

  /**
   * Cuts the middle out of a name until it fits, or returns "" if too little would be left.
   * @param {string} name
   * @param {number} room
   */
  fit(name, room) {
    const width = this.pen.measureText(name).width;
    if (width <= room) return name;
    const letters = [...name];
    for (let kept = Math.floor((letters.length * room) / width / 2); kept >= 2; kept--) {
      const short = letters.slice(0, kept).join("") + "…" + letters.slice(-kept).join("");
      if (this.pen.measureText(short).width <= room) return short;
    }
    return "";
  }

  /** @param {number} width */
  ruler(width) {
    const { view, theme } = this;
    this.box(theme.paper, 0, 0, width, RULER_HEIGHT);
    this.box(theme.grid, 0, RULER_HEIGHT - 1, width, 1);
    for (const tick of this.ticks) {
      this.box(theme.quiet, Math.round(view.x(tick)), RULER_HEIGHT - 6, 1, 5);
      this.text(view.chart.label(tick), theme.quiet, "center", view.x(tick), 10);
    }
  }

  /** @param {Band} band */
  heading({ section, top, height, note }) {
    const { pen, view, theme } = this;
    const title = `${view.folded.has(section) ? "▸" : "▾"} ${section.title}`;
    const y = top + height - 12;
    pen.font = "600 " + this.font;
    this.text(title, theme.ink, "left", MARGIN, y);
    const end = MARGIN + pen.measureText(title).width;
    pen.font = this.font;
    this.text(note, theme.quiet, "left", end + 8, y);
    this.text(section.loadTitle, theme.quiet, "right", view.left + view.width + LOAD_WIDTH - MARGIN, y);
  }

  /**
   * @param {Band} band
   * @param {Lane} lane
   */
  lane(band, lane) {
    const { pen, view, theme } = this;
    const height = slotOf(band, lane, 0).whole;
    const middle = band.top + height / 2;
    this.text(this.fit(lane.name, view.left - 2 * MARGIN + 1), theme.ink, "left", MARGIN, middle);
    this.text(lane.load, theme.quiet, "right", view.left + view.width + LOAD_WIDTH - MARGIN, middle);
    this.box(theme.track, view.left, band.top, view.width, height);
    for (const tick of this.ticks) this.box(theme.grid, Math.round(view.x(tick)), band.top, 1, height);
    if (lane.levels) paintPool(this, lane, { top: band.top, height });
    else if (band.section.windows) this.windows(band, lane);
    else if (band.section.kind === "Processors") this.marks(lane, { top: band.top + height, height: MARK_HEIGHT });
    this.bars(band, lane);
    pen.globalAlpha = 1;
  }

  /**
   * Keeps a time's place within the plot.
   * @param {number} time
   */
  clamped(time) {
    return this.view.x(Math.min(Math.max(time, this.view.from), this.view.to));
  }

  /**
   * @param {Band} band
   * @param {Lane} lane
   */
  bars(band, lane) {
    const { pen, view } = this;
    const dimmed = !view.found(lane.name) && !view.selected;
    /** @type {number[]} */
    const paintedTo = [];
    /** @type {Bar[]} */
    const onTop = [];
    /** @param {Bar} bar */
    const paint = ([index, row, shared]) => {
      const job = view.chart.jobs[index];
      pen.globalAlpha = dimmed && !view.matches.has(job) ? 0.2 : 1;
      this.bar(job, shared === 1, slotOf(band, lane, row), band.section.kind !== "Tasks");
    };
    for (const bar of lane.bars) {
      const job = view.chart.jobs[bar[0]];
      const seen = job.start === job.finish ? this.inView(job.start) : job.finish > view.from && job.start < view.to;
      if (!seen) continue;
      const slot = slotOf(band, lane, bar[1]).index;
      if (job === view.hovered || job === view.selected) {
        onTop.push(bar);
      } else if (view.x(job.finish) >= (paintedTo[slot] ?? -Infinity) + 1) {
        paintedTo[slot] = view.x(job.finish);
        paint(bar);
      } else if ((job.start === job.finish || view.matches.has(job)) && onTop.length < view.width) {
        onTop.push(bar);
      }
    }
    onTop.forEach(paint);
  }

  /** @type {(job: Job, shared: boolean, slot: Slot, named: boolean) => void} */
  bar(job, shared, slot, named) {
    const { pen, view, theme } = this;
    const colour = view.chart.data.palette[job.data.colour];
    const inset = Math.min(slot.height / 10, 2);
    const [x, y, height] = [this.clamped(job.start), slot.top + inset, slot.height - 2 * inset];
    const width = Math.max(this.clamped(job.finish) - x - 1, 1.5);
    const instant = job.data.duration === "0";
    const focused = job === view.hovered || job === view.selected;
    const shape = new Path2D(instant ? `M${x} ${y + height / 2 - 6}l5 6l-5 6l-5 -6z` : "");
    if (!instant) shape.roundRect(x + 0.5, y, width, height, Math.min(3, width / 4));
    pen.fillStyle = shared ? this.hatches[job.data.colour] : colour;
    pen.fill(shape);
    if (job.deadline !== null && job.deadline < job.finish) {
      const from = Math.max(this.clamped(job.deadline), x);
      this.box(theme.deadline, from, y, Math.max(x + width - from, 0), height);
    }
    const inked = instant || focused || job.data.critical || job.data.shift;
    if (shared || inked) {
      pen.strokeStyle = inked ? theme.ink : colour;
      pen.lineWidth = focused || job.data.critical ? 2 : 1;
      pen.setLineDash(job.data.shift ? [3, 2] : []);
      pen.stroke(shape);
      pen.setLineDash([]);
    }
    if (named && width > 10 && height > 12) {
      const name = this.fit(job.data.name, width - 4);
      this.text(name, shared ? theme.ink : LABEL_INK, "center", x + width / 2, y + height / 2);
    }
  }

  /**
   * Joins each job's arrival to its deadline.
   * @param {Band} band
   * @param {Lane} lane
   */
  windows(band, lane) {
    /** @type {number[]} */
    const paintedTo = [];
    for (const [index, row] of lane.bars) {
      const job = this.view.chart.jobs[index];
      const slot = slotOf(band, lane, row);
      const [from, to] = [this.clamped(job.arrival), this.clamped(job.deadline ?? job.finish)];
      if (Math.abs(to - (paintedTo[slot.index] ?? -Infinity)) < 4) continue;
      if (from !== to) paintedTo[slot.index] = to;
      for (const [left, right] of [[from, this.clamped(job.start)], [this.clamped(job.finish), to]]) {
        const colour = this.view.chart.data.palette[job.data.colour];
        this.box(colour, left, slot.top + slot.height / 2 - 1, Math.max(right - left, 0), slot.height > 6 ? 2 : 1);
      }
      if (slot.height < 6) continue;
      this.arrival(job.arrival, slot);
      if (job.deadline !== null) this.deadline(job.deadline, slot);
    }
  }

  /**
   * Marks the arrivals and deadlines of a processor's jobs in a strip below it.
   * @param {Lane} lane
   * @param {Slot} strip
   */
  marks(lane, strip) {
    const [arrivals, deadlines] = [new Set(), new Set()];
    /** @type {(seen: Set<number>, time: number) => boolean} */
    const first = (seen, time) =>
      this.inView(time) && seen.size < seen.add(Math.floor(this.view.x(time) / 4)).size;
    for (const [index] of lane.bars) {
      const { arrival, deadline } = this.view.chart.jobs[index];
      if (first(arrivals, arrival)) this.arrival(arrival, strip);
      if (deadline !== null && first(deadlines, deadline)) this.deadline(deadline, strip);
    }
  }

  /** @param {number} time */
  inView(time) {
    return this.view.from <= time && time <= this.view.to;
  }

  /** @type {(time: number, slot: Slot) => void} */
  arrival(time, { top, height }) {
    if (!this.inView(time)) return;
    const size = Math.min(height, 14) * 0.45;
    this.pen.fillStyle = this.theme.ink;
    this.pen.fill(new Path2D(`M${this.view.x(time)} ${top + height / 2}l${-size} ${-size * 0.7}v${size * 1.4}z`));
  }

  /** @type {(time: number, slot: Slot) => void} */
  deadline(time, { top, height }) {
    if (!this.inView(time)) return;
    this.box(this.theme.deadline, this.view.x(time) - 0.5, top + height * 0.12, 2, height * 0.76);
  }

  /**
   * Rules a job's arrival and deadline across every lane.
   * @param {Job} job
   * @param {number} height
   */
  guides({ arrival, deadline }, height) {
    const { pen, view, theme } = this;
    /** @type {(time: number | null, colour: string) => void} */
    const rule = (time, colour) => {
      if (time === null || !this.inView(time)) return;
      pen.strokeStyle = colour;
      pen.stroke(new Path2D(`M${Math.round(view.x(time)) + 0.5} 0V${height}`));
    };
    pen.lineWidth = 1;
    pen.setLineDash([4, 3]);
    rule(arrival, theme.ink);
    rule(deadline, theme.deadline);
  }
}

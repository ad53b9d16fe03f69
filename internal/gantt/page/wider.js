// Paints what goes beyond bars in lanes: the use of a pool, arrows for order, and
// the end of a round.
/* global slotOf */
/* exported paintPool, paintLinks, paintRoundEnd */

const LEVEL_COLOUR = "#6fb1f588";
const ARROW_HEAD = 5;

/** More arrows than this in view would hide the bars, so only those that matter most are kept. */
const MOST_ARROWS = 400;

/** @type {(painter: Painter, lane: Lane, slot: Slot) => void} */
function paintPool(painter, { levels = [], capacity }, { top, height }) {
  const { view, theme, pen } = painter;
  const bottom = top + height;
  /** @type {number[]} */
  const peaks = Array(Math.ceil(view.width) + 1).fill(0); // by pixel
  /** @type {[amount: string, x: number, y: number][]} */
  const labels = [];
  for (let i = 1; i < levels.length; i++) {
    const [start, end] = [levels[i - 1], levels[i]].map((level) => view.chart.offset(level.time));
    if (end <= view.from || start >= view.to) continue;
    const { share, amount } = levels[i - 1];
    const [from, to] = [start, end].map((time) => Math.round(painter.clamped(time) - view.left));
    for (let x = from; x < Math.max(to, from + 1); x++) peaks[x] = Math.max(peaks[x], share);
    if (share > 0 && to - from > 10 && pen.measureText(amount).width + 4 <= to - from) {
      labels.push([amount, view.left + (from + to) / 2, bottom - share * height + (share * height < 16 ? -8 : 9)]);
    }
  }
  peaks.forEach((share, x) => painter.box(LEVEL_COLOUR, view.left + x, bottom - share * height, 1, share * height));
  painter.box(theme.quiet, view.left, top, view.width, 1);
  for (const [amount, x, y] of labels) painter.text(amount, theme.ink, "center", x, y);
  painter.text(`of ${capacity}`, theme.quiet, "right", view.left - 6, top + 8);
}

/**
 * Paints every arrow among the tasks' lanes. Among the processors' it paints only those
 * of the job in focus.
 * @type {(painter: Painter, top: number, bottom: number) => void}
 */
function paintLinks(painter, top, bottom) {
  const { view, pen } = painter;
  const { jobs, data } = view.chart;
  if (data.links.length === 0) return;
  const focus = view.hovered ?? view.selected;
  /** @param {Link} link */
  const focused = ([before, after]) => jobs[before] === focus || jobs[after] === focus;
  pen.save();
  pen.beginPath();
  pen.rect(view.left, top, view.width + ARROW_HEAD, bottom - top);
  pen.clip();
  for (const kind of ["Processors", "Tasks"]) {
    const slots = slotsOf(view, kind);
    let links = data.links.filter((link) => {
      const [from, to] = [slots.get(link[0]), slots.get(link[1])];
      if (!from || !to || (kind === "Processors" && !focused(link))) return false;
      const inTime = jobs[link[0]].start <= view.to && jobs[link[1]].start >= view.from;
      return inTime && Math.min(from.top, to.top) < bottom && Math.max(from.top, to.top) + to.height > top;
    });
    if (links.length > MOST_ARROWS) links = links.filter((link) => link[3] || focused(link)).slice(0, MOST_ARROWS);
    for (const link of links) paintArrow(painter, link, slots, link[3] === 1 || focused(link));
  }
  pen.restore();
}

/** The slots of the jobs, by kind of section, for as long as the bands stay as they are. */
const knownSlots = /** @type {WeakMap<Band[], Map<string, Map<number, Slot>>>} */ (new WeakMap());

/** @type {(view: View, kind: string) => Map<number, Slot>} */
function slotsOf(view, kind) {
  const byKind = knownSlots.get(view.bands) ?? new Map();
  knownSlots.set(view.bands, byKind);
  if (!byKind.has(kind)) {
    const slots = new Map();
    for (const band of view.bands) {
      if (!band.lane || band.section.kind !== kind) continue;
      for (const [job, row] of band.lane.bars) {
        if (!slots.has(job)) slots.set(job, slotOf(band, band.lane, row));
      }
    }
    byKind.set(kind, slots);
  }
  return byKind.get(kind);
}

/**
 * An arrow runs along the first job's row, and then turns to meet the second job's start.
 * @type {(painter: Painter, link: Link, slots: Map<number, Slot>, strong: boolean) => void}
 */
function paintArrow({ view, pen, theme }, [first, second, fromStart], slots, strong) {
  const [before, after] = [view.chart.jobs[first], view.chart.jobs[second]];
  const [from, to] = /** @type {Slot[]} */ ([slots.get(first), slots.get(second)]);
  /** Far outside the canvas, a path loses its precision. @param {number} time */
  const xOf = (time) => Math.max(-view.width, Math.min(view.x(time), 3 * view.width));
  const down = Math.sign(to.top - from.top);
  const x = xOf(fromStart ? before.start : before.finish);
  const y = from.top + from.height / 2 + (fromStart ? (down * from.height) / 2 : 0);
  const start = xOf(after.start);
  pen.strokeStyle = pen.fillStyle = strong ? theme.ink : theme.quiet;
  pen.lineWidth = strong ? 1.8 : 1;
  if (down === 0) {
    if (fromStart || start - x < 2 * ARROW_HEAD) return;
    pen.stroke(new Path2D(`M${x} ${y}H${start - ARROW_HEAD}`));
    pen.fill(new Path2D(`M${start} ${y}l${-ARROW_HEAD} -3v6z`));
    return;
  }
  const turn = start + Math.min(ARROW_HEAD, (xOf(after.finish) - start) / 2);
  const tip = to.top + to.height / 2 - down * (to.height / 2 - 2);
  pen.stroke(new Path2D(`M${x} ${y}H${turn}V${tip - down * ARROW_HEAD}`));
  pen.fill(new Path2D(`M${turn} ${tip}l-3 ${-down * ARROW_HEAD}h6z`));
}

/** @type {(painter: Painter, height: number) => void} */
function paintRoundEnd(painter, height) {
  const { view, pen, theme } = painter;
  const end = view.chart.offset(view.chart.data.round);
  if (view.chart.data.round === "0" || !painter.inView(end)) return;
  pen.strokeStyle = theme.ink;
  pen.lineWidth = 1.5;
  pen.setLineDash([4, 2]);
  pen.stroke(new Path2D(`M${view.x(end)} 0V${height}`));
  pen.setLineDash([]);
}

// Turns the pointer, the keys and the toolbar into changes of the view.
/* global Chart, View, Painter, RULER_HEIGHT */

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

const canvas = /** @type {HTMLCanvasElement} */ (element("canvas"));
const search = /** @type {HTMLInputElement} */ (element("search"));
const scroller = element("scroller");
const tooltip = element("tooltip");
const chart = new Chart(JSON.parse(element("data").textContent ?? ""));
const view = new View(chart);
const painter = new Painter(canvas, view);

let framePending = false;

function repaint() {
  if (framePending) return;
  framePending = true;
  requestAnimationFrame(() => {
    framePending = false;
    painter.paint(scroller.clientWidth, scroller.clientHeight, scroller.scrollTop);
    const from = chart.instant(chart.base + BigInt(Math.floor(view.from)));
    const to = chart.instant(chart.base + BigInt(Math.ceil(view.to)));
    const counted = chart.base && !chart.data.clock ? `; the ruler counts from ${chart.time(chart.base)}` : "";
    element("range").textContent = `${from} to ${to}${counted}`;
  });
}

function layOut() {
  view.layOut();
  element("spacer").style.height = `max(100%, ${view.height + 8}px)`;
  repaint();
}

/**
 * Fills a panel, with text nodes only: a name is never markup.
 * @param {HTMLElement} panel
 * @param {string} title
 * @param {[string, string][]} facts
 */
function describe(panel, title, facts) {
  /** @type {(tag: string, text: string) => HTMLElement} */
  const node = (tag, text) => Object.assign(document.createElement(tag), { textContent: text });
  const list = document.createElement("dl");
  list.append(...facts.flatMap(([label, value]) => [node("dt", label), node("dd", value)]));
  panel.replaceChildren(node("strong", title), list);
}

/** @param {Job | null} job */
function select(job) {
  const panel = element("selection");
  view.selected = job;
  panel.hidden = !job;
  if (job) describe(panel, job.data.name, chart.details(job));
  layOut();
}

/**
 * Returns what lies under the pointer.
 * @param {MouseEvent} event
 */
function target({ offsetX, offsetY }) {
  const y = offsetY + scroller.scrollTop;
  const band = offsetY < RULER_HEIGHT ? undefined : view.bands.at(view.bandIndex(y));
  return { band, job: band ? view.jobAt(band, offsetX, y) : null };
}

/** @param {MouseEvent} event */
function hover(event) {
  const { band, job } = target(event);
  const lane = event.offsetX < view.left ? band?.lane : null;
  if (job && job !== view.hovered) describe(tooltip, job.data.name, chart.details(job));
  if (!job && lane?.capacity) describe(tooltip, lane.name, [["capacity", lane.capacity], ["peak", lane.load]]);
  else if (!job && lane) describe(tooltip, lane.name, [["tasks", lane.bars.length.toLocaleString("en")]]);
  if (job !== view.hovered) repaint();
  view.hovered = job;
  canvas.style.cursor = job || (band && !band.lane) ? "pointer" : "default";
  tooltip.hidden = !job && !lane;
  /** @type {(pointer: number, size: number, limit: number) => string} */
  const beside = (pointer, size, limit) =>
    Math.max(0, pointer + 16 + size < limit ? pointer + 16 : pointer - 16 - size) + "px";
  tooltip.style.left = "0"; // so that the window's edge does not squeeze it while it is measured
  tooltip.style.left = beside(event.clientX, tooltip.offsetWidth, innerWidth);
  tooltip.style.top = beside(event.clientY, tooltip.offsetHeight, innerHeight);
}

function unhover() {
  view.hovered = null;
  tooltip.hidden = true;
  repaint();
}

/** @param {number} factor */
function zoom(factor) {
  view.zoom(factor);
  unhover();
}

function clear() {
  search.value = "";
  applySearch();
}

function reset() {
  view.folded.clear();
  view.show(chart.from, chart.to - chart.from);
  clear();
}

/** Returns the jobs found, without the copies of those that wrap. */
function ownMatches() {
  return [...view.matches].filter((job) => !job.data.shift);
}

function applySearch() {
  view.search(search.value);
  const count = ownMatches().length;
  element("matches").textContent = count ? `Tasks found: ${count.toLocaleString("en")}. Enter goes to the next.` : "";
  scroller.scrollTop = 0;
  select(null);
}

function goToNextMatch() {
  const matches = ownMatches();
  if (matches.length === 0) return;
  const job = matches[(matches.findIndex((match) => match === view.selected) + 1) % matches.length];
  view.zoomTo(job);
  select(job);
}

/** Where the pointer was last, while it is down, and how far it has been dragged. */
const drag = { active: false, x: 0, y: 0, distance: 0 };

canvas.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  Object.assign(drag, { active: true, x: event.clientX, y: event.clientY, distance: 0 });
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("lostpointercapture", () => (drag.active = false));
canvas.addEventListener("pointerleave", unhover);
canvas.addEventListener("pointermove", (event) => {
  if (!drag.active) return hover(event);
  const [dx, dy] = [drag.x - event.clientX, drag.y - event.clientY];
  Object.assign(drag, { x: event.clientX, y: event.clientY, distance: drag.distance + Math.hypot(dx, dy) });
  view.pan(dx);
  scroller.scrollTop += dy;
  unhover();
});
canvas.addEventListener("click", (event) => {
  if (drag.distance > 4) return;
  const { band, job } = target(event);
  if (band && !band.lane && event.detail < 2) {
    if (!view.folded.delete(band.section)) view.folded.add(band.section);
    layOut();
  } else if (event.detail < 2) {
    select(job);
  } else if (view.selected) {
    view.zoomTo(view.selected); // not the job here now: the first click may have moved the lanes
  }
  unhover();
});
canvas.addEventListener("wheel", (event) => {
  if (event.offsetX < view.left && !event.ctrlKey) return; // over the names, it scrolls
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
  const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  if (sideways) view.pan((event.deltaX || event.deltaY) * pixels);
  else view.zoom(2 ** ((-event.deltaY * pixels) / 200), Math.max(event.offsetX, view.left));
  unhover();
}, { passive: false });

/** @type {Record<string, (() => void) | undefined>} */
const keys = {
  "+": () => zoom(2),
  "=": () => zoom(2),
  "-": () => zoom(1 / 2),
  "0": reset,
  "/": () => search.focus(),
  ArrowLeft: () => view.pan(-view.width / 5),
  ArrowRight: () => view.pan(view.width / 5),
  Escape: clear,
};
/** @type {typeof keys} */
const searchKeys = { Enter: goToNextMatch, Escape: clear };

addEventListener("keydown", (event) => {
  const action = (event.target === search ? searchKeys : keys)[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
  unhover();
});

search.addEventListener("input", applySearch);
element("zoom-in").addEventListener("click", () => zoom(2));
element("zoom-out").addEventListener("click", () => zoom(1 / 2));
element("reset").addEventListener("click", reset);
scroller.addEventListener("scroll", unhover);
new ResizeObserver(repaint).observe(scroller);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
scroller.focus();
layOut();

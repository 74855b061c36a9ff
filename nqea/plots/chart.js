// A Plotly chart that is updated in place, and follows its size and the theme. `draw` is from draw.js.

const FRAME_BUDGET_MS = 12;
const LEAST_WIDTH = 80; // a page that is being laid out may squeeze a chart, and Plotly then logs errors
const due = new Set();

// A chart's newest figure alone is drawn, and a frame draws few charts, so a slow browser never lags.
function drawDue() {
  const start = performance.now();
  for (const chart of due) {
    if (performance.now() - start > FRAME_BUDGET_MS) return requestAnimationFrame(drawDue);
    due.delete(chart);
    chart.draw();
  }
}

class Chart {
  fontSize = 12;
  lazy = false; // whether updates wait while it is out of sight

  constructor(parent, name) {
    const element = (this.element = parent.appendChild(document.createElement("div")));
    element.dataset.chart = name;
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    // A redraw would cancel the zoom box that the user is dragging.
    element.addEventListener("pointerdown", () => (this.held = true), { signal });
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, () => this.resume({ held: false }), { signal });
    }
    // No event tells of a new theme, but the end of a colour's transition does.
    element.style.transition = "color 1ms";
    element.addEventListener("transitionend", ({ target }) => target === element && this.schedule());
    this.observers = [
      new ResizeObserver(() => (this.waiting || this.size() !== this.drawnSize) && this.schedule()),
      new IntersectionObserver((entries) => this.resume({ offScreen: !entries.at(-1).isIntersecting })),
    ];
    this.observers.forEach((observer) => observer.observe(element));
  }

  // The figure is asked for when it is drawn, which may be later, or more than once.
  show(figure) {
    this.figure = figure;
    this.schedule();
  }

  schedule() {
    if (!this.figure) return;
    if (!due.size) requestAnimationFrame(drawDue);
    due.add(this);
  }

  resume(state) {
    Object.assign(this, state);
    if (this.waiting) this.schedule();
    this.onResume?.();
  }

  size() {
    return `${this.element.clientWidth} ${this.element.clientHeight}`;
  }

  draw() {
    const { element } = this;
    const first = !this.drawnSize;
    this.waiting = this.held || (this.offScreen && this.lazy && !first) || element.clientWidth < LEAST_WIDTH;
    if (this.waiting) return;
    this.drawnSize = this.size();
    draw(element, this.figure(), this.fontSize);
    if (!first) return;
    element.on("plotly_click", ({ points }) => this.onClick?.(points[0]));
    this.onFirstDrawn?.();
  }

  remove() {
    this.listeners.abort();
    this.observers.forEach((observer) => observer.disconnect());
    window.Plotly?.purge(this.element);
    this.element.remove();
  }
}

// A Plotly chart that is updated in place. `draw` is from plots/draw.js, `painter` from painter.js.

function loadPlotly(url) {
  window.nqeaPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: url });
    script.onload = resolve;
    script.onerror = (error) => {
      window.nqeaPlotly = undefined;
      reject(error);
    };
    document.head.append(script);
  });
  return window.nqeaPlotly;
}

// Fetched now but run later, so that the controls need not wait for it.
function preloadPlotly(href) {
  if (window.nqeaPlotly) return;
  const link = Object.assign(document.createElement("link"), { rel: "preload", as: "script", href });
  document.head.append(link);
}

class Chart {
  constructor(parent, name) {
    this.element = parent.appendChild(document.createElement("div"));
    this.element.dataset.chart = name;
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    // A redraw would cancel the zoom box that the user is dragging.
    this.element.addEventListener("pointerdown", () => (this.held = true), { signal });
    for (const type of ["pointerup", "pointercancel"]) {
      window.addEventListener(type, () => this.release(), { signal });
    }
    this.observers = [
      new ResizeObserver(() => this.size() !== this.drawnSize && this.schedule()),
      new IntersectionObserver((entries) => {
        this.offScreen = !entries.at(-1).isIntersecting;
        if (!this.offScreen && this.waiting) this.schedule();
      }),
    ];
    this.observers.forEach((observer) => observer.observe(this.element));
  }

  show(data, onClick) {
    Object.assign(this, { data, onClick });
    this.element.style.height = data.height;
    this.schedule();
  }

  size() {
    return `${this.element.clientWidth} ${this.element.clientHeight}`;
  }

  release() {
    if (!this.held) return;
    this.held = false;
    if (this.waiting) this.schedule();
  }

  async schedule() {
    await loadPlotly(this.data.plotly);
    painter.request(this);
  }

  mayDraw() {
    this.waiting = this.held || (this.offScreen && this.data.live && this.drawnAt);
    return !this.waiting && this.element.isConnected && this.element.clientWidth > 0;
  }

  precedes(other) {
    return this.element.compareDocumentPosition(other.element) & Node.DOCUMENT_POSITION_FOLLOWING;
  }

  draw() {
    this.drawnSize = this.size();
    const figure = JSON.parse(this.data.figure);
    figure.layout.height = this.element.clientHeight;
    draw(this.element, figure, this.data.fontSize);
    if (!this.drawnAt) this.element.on("plotly_click", ({ points }) => this.clicked(points[0]));
    this.drawnAt = performance.now();
  }

  clicked({ curveNumber, pointNumber, x, y, customdata }) {
    if (this.data.clickable) this.onClick({ trace: curveNumber, point: pointNumber, x, y, customdata });
  }

  remove() {
    this.listeners.abort();
    this.observers.forEach((observer) => observer.disconnect());
    window.Plotly?.purge(this.element);
    this.element.remove();
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (!data.figure) return preloadPlotly(data.plotly);
  const chart = (parentElement.nqeaChart ??= new Chart(parentElement, data.name));
  chart.show(data, (point) => setTriggerValue("click", point));
  (window.nqeaFed ??= {})[data.name] = (update) => chart.show({ ...chart.data, ...update }, chart.onClick);
  return () => {
    chart.remove();
    delete parentElement.nqeaChart;
  };
}

// One titled chart or table of the player, kept at the play head.

const LARGE_FONT = 17;
const HOVER_REFRESH_MS = 250;

function addHeading(parent, { title, help }) {
  const header = add(parent, "header");
  add(header, "h3", { textContent: title });
  if (!help) return header;
  add(header, "button", { className: "help", textContent: "?", ariaLabel: `About ${title}`, ariaDescription: help });
  add(header, "p", { role: "tooltip", textContent: help });
  return header;
}

class TablePanel {
  constructor(parent, _, part) {
    this.section = add(parent, "section");
    addHeading(this.section, part);
    this.table = add(this.section, "table");
  }

  load() {}

  show({ solution: { table } }) {
    if (table === this.shown) return;
    this.shown = table;
    this.table.replaceChildren();
    table.forEach((cells, number) => {
      const line = add(this.table, "tr");
      for (const textContent of cells) add(line, number ? "td" : "th", { textContent });
    });
  }

  remove() {
    this.section.remove();
  }
}

class ChartPanel {
  constructor(parent, name, part) {
    this.section = add(parent, "section");
    this.header = addHeading(this.section, part);
    const chart = (this.chart = new Chart(this.section, name));
    this.legend = new Legend(this.section, () => chart.schedule());
    this.valuesAt = MOMENTS[name] && ((row) => MOMENTS[name](row, this.part));
    chart.lazy = true;
    chart.onResume = () => this.move();
    chart.onFirstDrawn = () => this.watch(chart.element);
  }

  watch(element) {
    this.motion = this.valuesAt ? new MovedBars(element, this.valuesAt) : new Uncover(element);
    const drawn = () => {
      this.motion.findNodes();
      this.move();
    };
    element.on("plotly_afterplot", drawn);
    drawn();
    element.asShown = () => ({
      data: this.figure().data.map((trace, at) => ({ ...cutAt(trace, this.row.iteration), showscale: at === 0 })),
      layout: { ...element.layout, showlegend: this.part.figure.layout.showlegend ?? true },
    });
    element.addEventListener("pointerenter", () => this.refreshForHover());
  }

  load(part, large) {
    this.part = part;
    this.chart.fontSize = large ? LARGE_FONT : 12;
    this.chart.element.style.setProperty("--height", `${part.figure.layout.height}px`);
    this.legend.show(part.figure);
    this.chart.show(() => this.figure());
  }

  show(row, texts) {
    const { chart, part } = this;
    const newSolution = row.solution !== this.row?.solution;
    this.row = row;
    if (part.alt) this.alt = part.alt.replace(/{(\d)}/g, (_, number) => texts[number]);
    else this.alt = (this.valuesAt?.(row) ?? row.solution.story).alt;
    chart.element.ariaLabel = this.alt;
    if (!part.alt && !this.valuesAt && newSolution) chart.schedule();
    if (!chart.offScreen) this.move();
    if (chart.element.matches(":hover")) this.refreshForHover();
  }

  // Until a new part is drawn, the bars on screen may be those of another instance.
  move() {
    if (!this.valuesAt || this.drawnPart === this.part) this.motion?.show(this.row);
  }

  // Hover labels come from Plotly's own data, which moving the bars leaves behind.
  refreshForHover() {
    if (!this.valuesAt || this.refreshing || this.drawnRow === this.row) return;
    this.chart.schedule();
    this.refreshing = setTimeout(() => {
      this.refreshing = undefined;
      if (this.chart.element.matches(":hover")) this.refreshForHover();
    }, HOVER_REFRESH_MS);
  }

  figure() {
    const { part, row, legend } = this;
    const story = !part.alt && !this.valuesAt && row.solution.story.data;
    const traces = story ? [...part.figure.data.slice(0, -story.length), ...story] : part.figure.data;
    const values = this.valuesAt?.(row).traces;
    const scale = this.chart.fontSize / 12;
    const data = traces.map((trace, at) => {
      const line = trace.line && { line: { ...trace.line, width: scale * trace.line.width } };
      return { ...trace, ...values?.[at], ...line, showscale: false, visible: legend.visible(trace) };
    });
    const { layout } = part.figure;
    const margin = Object.fromEntries(Object.entries(layout.margin).map(([side, size]) => [side, scale * size]));
    if (story) legend.show({ data: traces, layout });
    Object.assign(this, { drawnRow: row, drawnPart: part });
    return { data, layout: { ...layout, margin, showlegend: false, meta: { alt: this.alt } } };
  }

  remove() {
    this.chart.remove();
    this.section.remove();
  }
}

// One titled chart or table of the player, kept at the play head.

const largeFont = () => Math.round(Math.min(22, innerHeight / 50));
const HOVER_REFRESH_MS = 250;
const LOW_CHART = 250; // pixels

// For a low chart: every second tick, and the first word of the title.
function sparser(axis) {
  if (!(axis.ticktext?.length > 4) || axis.showgrid === false) return axis;
  const [tickvals, ticktext] = [axis.tickvals, axis.ticktext].map((ticks) => ticks.filter((_, at) => at % 2 === 0));
  return { ...axis, tickvals, ticktext, title: { ...axis.title, text: axis.title.text.split(" ")[0] } };
}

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

// A chart along the run. The other kinds of chart differ in how they follow the head.
class ChartPanel {
  Motion = Uncover;

  constructor(parent, name, part, player) {
    this.section = add(parent, "section");
    this.header = addHeading(this.section, part);
    Object.assign(this, { name, player });
    this.chart = new Chart(this.section, name);
    this.legend = new Legend(this.header, () => this.chart.schedule());
    this.note = add(this.section, "p", { className: "note" });
    Object.assign(this.chart, { lazy: true, onResume: () => this.move(), onFirstDrawn: () => this.watch() });
  }

  watch() {
    const { element } = this.chart;
    this.motion = this.Motion && new this.Motion(element);
    const drawn = () => {
      this.withMotion((motion) => motion.findNodes());
      if (!this.redraws) this.move();
    };
    element.on("plotly_afterplot", drawn);
    drawn();
    element.asShown = () => this.asShown();
  }

  // For saving: this moment, with Plotly's own legend and colour scale.
  asShown() {
    const [{ data, layout }, { run, row }] = [this.figure(true), this.player];
    const own = this.part.figure.layout;
    const moment = row.iteration < run.length || this.moment ? ` At ${run.unit.toLowerCase()} ${whole(row.iteration)}.` : "";
    const meta = { title: this.part.title, caption: this.name === "map" ? own.meta.caption : run.caption + moment };
    const scaled = data.map((trace, at) => ({ ...trace, showscale: at === 0 && Boolean(trace.colorbar) }));
    return { data: scaled, layout: { ...layout, meta, showlegend: own.showlegend ?? !data[0].z } };
  }

  // A motion relies on Plotly's insides. If a new Plotly has changed them, each moment is drawn anew.
  withMotion(action) {
    try {
      if (this.motion && !this.redraws) action(this.motion);
    } catch (error) {
      console.warn("This version of Plotly cannot be played in place, so its charts are redrawn.", error);
      this.redraws = true;
      this.section.classList.add("redrawn");
      this.chart.schedule();
    }
  }

  load(part, large) {
    this.part = part;
    this.chart.fontSize = large && innerWidth > 800 ? Math.max(12, largeFont()) : 12;
    setText(this.header.firstChild, part.title);
    setText(this.note, part.note ?? "");
    this.chart.element.style.setProperty("--height", `${part.figure.layout.height}px`);
    this.legend.show(part.figure);
    this.section.classList.toggle("labelled", part.figure.data.some(({ meta }) => meta?.label));
    this.chart.show(() => this.figure());
  }

  show(row, texts) {
    this.chart.element.ariaLabel = this.follow(row, texts);
    this.row = row;
    if (!this.chart.offScreen) this.move();
  }

  // Returns the text alternative.
  follow(_, texts) {
    return this.part.alt.replace(/{(\d+)}/g, (_, number) => texts[number]);
  }

  move() {
    if (this.redraws) this.chart.schedule();
    else this.withMotion((motion) => this.moveWith(motion));
  }

  moveWith(motion) {
    motion.show(this.row.iteration);
  }

  traces() {
    return this.part.figure.data;
  }

  // A `still` figure shows the moment by itself, with no motion to help it.
  figure(still = this.redraws) {
    const { layout } = this.part.figure;
    const scale = this.chart.fontSize / 12;
    const data = this.traces().map((trace) => {
      const line = trace.line && { line: { ...trace.line, width: scale * trace.line.width } };
      const shown = still ? cutAt(trace, this.row.iteration) : trace;
      return { ...shown, ...line, showscale: false, visible: this.legend.visible(trace) };
    });
    const margin = Object.fromEntries(Object.entries(layout.margin).map(([side, size]) => [side, scale * size]));
    const yaxis = !still && this.chart.element.clientHeight < LOW_CHART * scale ? sparser(layout.yaxis) : layout.yaxis;
    return { data, layout: { ...layout, yaxis, margin, showlegend: false, meta: { alt: this.chart.element.ariaLabel } } };
  }

  remove() {
    this.chart.remove();
    this.section.remove();
  }
}

// Bars of the moment on show.
class BarPanel extends ChartPanel {
  Motion = MovedBars;

  watch() {
    this.chart.element.addEventListener("pointerenter", () => this.refreshForHover());
    super.watch();
  }

  follow(row) {
    this.moment = MOMENTS[this.name](row, this.part);
    this.refreshForHover();
    return this.moment.alt;
  }

  // Until a new part is drawn, the bars on screen may be those of another instance.
  moveWith(motion) {
    if (this.drawn?.part === this.part) motion.show(this.moment);
  }

  traces() {
    const { part, moment } = this;
    this.drawn = { part, moment };
    return part.figure.data.map((trace, at) => ({ ...trace, ...moment.traces[at] }));
  }

  // Hover labels come from Plotly's own data, which moving the bars leaves behind.
  refreshForHover() {
    if (this.refreshing || this.drawn?.moment === this.moment || !this.chart.element.matches(":hover")) return;
    this.chart.schedule();
    this.refreshing = setTimeout(() => {
      this.refreshing = undefined;
      this.refreshForHover();
    }, HOVER_REFRESH_MS);
  }
}

// The best solution on a map or a graph. It changes seldom enough for Plotly to draw it anew.
class StoryPanel extends ChartPanel {
  Motion = null;

  follow({ solution }) {
    if (solution !== this.row?.solution) this.chart.schedule();
    return solution.story.alt;
  }

  traces() {
    const { data, layout } = this.part.figure;
    const varying = this.row.solution.story.data;
    const traces = [...data.slice(0, -varying.length), ...varying];
    this.legend.show({ data: traces, layout });
    return traces;
  }
}

// The kind of panel for each name of a part. Any other name is a ChartPanel. Other files may add to this.
const PANELS = { "qubits-now": BarPanel, improvements: BarPanel, table: TablePanel, story: StoryPanel };

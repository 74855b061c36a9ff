// The map of settings, which is a control: a click or an arrow key chooses one of its cells.

const MAP_STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

class MapPanel extends ChartPanel {
  Motion = null;

  constructor(...given) {
    super(...given);
    const { element } = this.chart;
    this.finding = this.section.insertBefore(add(this.section, "p", { className: "finding" }), this.note);
    element.tabIndex = 0;
    this.chart.onClick = ({ customdata }) => {
      element.focus({ preventScroll: true });
      this.choose(customdata);
    };
    element.onkeydown = (event) => this.press(event);
  }

  // The rows of cell numbers, as the chart's axes count them.
  get cells() {
    return this.part.figure.data[0].customdata;
  }

  get place() {
    const y = this.cells.findIndex((row) => row.includes(this.chosen));
    return y < 0 ? undefined : [this.cells[y].indexOf(this.chosen), y];
  }

  press(event) {
    const step = MAP_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    const [x, y] = this.place ?? [-step[0], -step[1]];
    const [top, bottom] = this.chart.element.layout.yaxis.range.toReversed();
    this.choose(this.cells[y + step[1] * Math.sign(top - bottom)]?.[x + step[0]]);
  }

  choose(cell) {
    if (cell === undefined) return;
    this.mark(cell);
    this.player.command("cell", cell);
  }

  mark(cell) {
    if (cell === this.chosen) return;
    this.chosen = cell;
    this.chart.schedule();
  }

  // Large labels would leave the cells too little room.
  load(part) {
    super.load(part, false);
    setText(this.finding, part.finding);
  }

  follow() {
    if (this.run !== this.player.run) this.mark((this.run = this.player.run).cell);
    return this.part.figure.layout.meta.alt;
  }

  figure() {
    const { data, layout } = super.figure();
    if (!this.place) return { data, layout };
    const [x, y] = this.place;
    const frame = { type: "rect", x0: x - 0.5, x1: x + 0.5, y0: y - 0.5, y1: y + 0.5, line: { color: "#8a5cf0", width: 4 } };
    return { data, layout: { ...layout, shapes: [...(layout.shapes ?? []), frame] } };
  }
}

PANELS.map = MapPanel;

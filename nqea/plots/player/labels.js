// Each line's name, written where the line ends. A trace asks for that with `meta.label`.

const LINE_SPACING = 1.1;
const LABEL_OFFSET = 14; // pixels to the right of the line's end, which leaves room for a leader

class EndLabels {
  constructor(parent, traces, fontSize) {
    const group = addSvg(parent, "g", { class: "end-labels", "data-uncover": "", "font-size": fontSize });
    this.lineHeight = LINE_SPACING * fontSize;
    this.labels = traces.map((trace) => {
      const leader = addSvg(group, "path", { stroke: trace.line.color });
      const text = addSvg(group, "text", { style: `--colour: ${trace.line.color}` });
      const lines = trace.meta.label.split("\n");
      for (const line of lines) addSvg(text, "tspan", { x: 0, dy: this.lineHeight }).append(`${line} `);
      return { trace, leader, text, height: lines.length * this.lineHeight + 2 };
    });
  }

  // `endOf` gives a trace's end in pixels, if it has begun. Labels that would overlap move apart.
  // They keep the order of the ends, and a thin leader joins each to its own.
  place(endOf, top, bottom, width) {
    const spots = this.labels.flatMap((label) => {
      const end = endOf(label.trace);
      label.text.style.display = label.leader.style.display = end ? "" : "none";
      return end ? { ...label, end, x: end[0], y: end[1] - label.height / 2 - 2 } : [];
    });
    spots.sort((one, other) => one.end[1] - other.end[1]);
    const near = (spot, others) => others.filter(({ x }) => Math.abs(x - spot.x) < width);
    spots.forEach((spot, at) => {
      spot.y = Math.max(spot.y, top, ...near(spot, spots.slice(0, at)).map(({ y, height }) => y + height));
    });
    spots.reverse().forEach((spot, at) => {
      spot.y = Math.min(spot.y, ...[bottom, ...near(spot, spots.slice(0, at)).map(({ y }) => y)].map((y) => y - spot.height));
      spot.text.setAttribute("transform", `translate(${Math.round(spot.x + LABEL_OFFSET)} ${Math.round(spot.y)})`);
      spot.leader.setAttribute("d", `M${spot.end} L${spot.x + LABEL_OFFSET - 2},${spot.y + spot.height / 2 + 2}`);
    });
  }
}

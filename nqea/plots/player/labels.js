// Each line's name, written where the line ends. A trace asks for that with `meta.label`.

const LINE_SPACING = 1.1;

class EndLabels {
  constructor(parent, traces, fontSize) {
    const group = addSvg(parent, "g", { class: "end-labels", "data-uncover": "", "font-size": fontSize });
    this.lineHeight = LINE_SPACING * fontSize;
    this.labels = traces.map((trace) => {
      const text = addSvg(group, "text", { style: `--colour: ${trace.line.color}` });
      const lines = trace.meta.label.split("\n");
      for (const line of lines) addSvg(text, "tspan", { x: 0, dy: this.lineHeight }).append(`${line} `);
      return { trace, text, height: lines.length * this.lineHeight + 2 };
    });
  }

  // `endOf` gives a trace's end in pixels, if it has begun. Labels that would overlap move apart, and keep their order.
  place(endOf, top, bottom, width) {
    const spots = this.labels.flatMap((label) => {
      const end = endOf(label.trace);
      label.text.style.display = end ? "" : "none";
      return end ? { ...label, x: end[0], y: end[1] - label.height / 2 - 2 } : [];
    });
    spots.sort((one, other) => one.y - other.y);
    const near = (spot, others) => others.filter(({ x }) => Math.abs(x - spot.x) < width);
    spots.forEach((spot, at) => {
      spot.y = Math.max(spot.y, top, ...near(spot, spots.slice(0, at)).map(({ y, height }) => y + height));
    });
    spots.reverse().forEach((spot, at) => {
      spot.y = Math.min(spot.y, ...[bottom, ...near(spot, spots.slice(0, at)).map(({ y }) => y)].map((y) => y - spot.height));
      spot.text.setAttribute("transform", `translate(${Math.round(spot.x + 9)} ${Math.round(spot.y)})`);
    });
  }
}

// The charts of one moment. Each function gives the traces' values and the text alternative for a row.

const whole = new Intl.NumberFormat("en-US").format;

const MOMENTS = {
  "qubits-now"({ chances, histogram, solution }) {
    const say = (leaning, all) => `Qubit probabilities: ${leaning} of ${all} lean toward picking their item.`;
    if (histogram) {
      const bins = histogram.length / 2;
      const total = (from) => histogram.reduce((sum, count, at) => sum + (at % bins >= from ? count : 0), 0);
      const traces = [0, bins].map((first) => ({ y: Array.from(histogram.slice(first, first + bins)) }));
      return { traces, alt: say(total(bins / 2), total(0)) };
    }
    const bars = (kept) => Array.from(chances, (byte, at) => (solution.chosen[at] === kept ? byte / 255 : null));
    const leaning = chances.filter((byte) => byte > 127).length;
    return { traces: [{ y: bars(1) }, { y: bars(0) }], alt: say(leaning, chances.length) };
  },

  improvements({ improvements, trials }, { sources, figure }) {
    const x = sources.map((source) => improvements[source]);
    const text = sources.map((source, at) => `${whole(x[at])} of ${whole(trials[source])} tries`);
    const counts = figure.data[0].y.map((name, at) => `${name} ${x[at]}`);
    return { traces: [{ x }, { text }], alt: `New best solutions by source: ${counts.join(", ")}.` };
  },
};

// Plotly would need too long for every frame, so the bars and texts that it has drawn are moved in place.
class MovedBars {
  constructor(element) {
    this.element = element;
  }

  findNodes() {
    this.traces = [...this.element.querySelectorAll(".barlayer .trace, .scatterlayer .trace")].map((node) => ({
      index: node.__data__[0].trace.index,
      nodes: [...node.querySelectorAll(".point > path, .textpoint > text")],
    }));
  }

  show({ traces }) {
    const stacked = this.element._fullLayout.barmode === "stack";
    for (const { index, nodes } of this.traces) {
      const { x, y, text } = traces[index];
      for (const node of nodes) {
        const { i, p0, p1 } = node.__data__;
        const base = stacked && index ? traces[index - 1].y[i] : 0;
        if (text) setText(node, text[i]);
        else if (x) this.place(node, 0, x[i], p0, p1);
        else this.place(node, p0, p1, base, base + y[i]);
      }
    }
  }

  // Most bars stand still in any one frame, and the browser has no work with those.
  place(bar, left, right, bottom, top) {
    const { xaxis, yaxis } = this.element._fullLayout;
    const [x, y] = [xaxis.c2p, yaxis.c2p];
    const outline = `M${x(left)},${y(bottom)}V${y(top)}H${x(right)}V${y(bottom)}Z`;
    if (bar.getAttribute("d") !== outline) bar.setAttribute("d", outline);
  }
}

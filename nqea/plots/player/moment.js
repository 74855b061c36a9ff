// The charts of one moment. Each function gives the traces' values and the text alternative for a row.

const whole = (number) => number.toLocaleString("en-US");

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
  constructor(element, valuesAt) {
    Object.assign(this, { element, valuesAt });
  }

  findNodes() {
    this.traces = [...this.element.querySelectorAll(".barlayer .trace, .scatterlayer .trace")].map((node) => ({
      trace: node.__data__[0].trace,
      nodes: [...node.querySelectorAll(".point > path, .textpoint > text")],
    }));
  }

  show(row) {
    const { xaxis, yaxis, barmode } = this.element._fullLayout;
    const { traces } = this.valuesAt(row);
    for (const { trace, nodes } of this.traces) {
      const { x, y, text } = traces[trace.index];
      const below = barmode === "stack" ? traces[trace.index - 1]?.y : undefined;
      for (const node of nodes) {
        const { i, p0, p1 } = node.__data__;
        if (text) {
          node.textContent = text[i];
          continue;
        }
        const base = below?.[i] ?? 0;
        const [x0, x1, y0, y1] = x ? [0, x[i], p0, p1] : [p0, p1, base, base + y[i]];
        node.setAttribute("d", `M${xaxis.c2p(x0)},${yaxis.c2p(y0)}V${yaxis.c2p(y1)}H${xaxis.c2p(x1)}V${yaxis.c2p(y0)}Z`);
      }
    }
  }
}

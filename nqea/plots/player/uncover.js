// A chart along the iterations is drawn once, whole. Playing only uncovers its "played" traces.

class Uncover {
  constructor(element) {
    this.element = element;
    this.id = `played-${Math.random().toString(36).slice(2)}`;
    element.on("plotly_hover", ({ points }) => {
      const ahead = points.some(({ data, x }) => data.meta?.played && x > this.iteration);
      element.querySelector(".hoverlayer").style.display = ahead ? "none" : "";
    });
  }

  // Plotly makes new nodes when it draws.
  findNodes() {
    const { element, id } = this;
    element.querySelectorAll("[data-uncover]").forEach((node) => node.remove());
    const clip = addSvg(element.querySelector("defs"), "clipPath", { id, "data-uncover": "" });
    this.edge = addSvg(clip, "rect", { x: -20, y: -20, height: 1e4 });
    [this.markers, this.dots] = [[], []];
    for (const node of element.querySelectorAll(".scatterlayer > .trace, .hm")) {
      const { trace } = node.__data__[0];
      const clipped = trace.meta?.played && (trace.mode !== "markers" || trace.meta.many);
      node.style.clipPath = clipped ? `url(#${id})` : "";
      if (trace.meta?.played && !clipped) this.markers.push(...node.querySelectorAll(".point"));
      if (!trace.meta?.leading) continue;
      const look = { r: 1.7 * trace.line.width, fill: trace.line.color, "data-uncover": "" };
      this.dots.push([addSvg(node.parentNode, "circle", look), trace]);
    }
    const named = element.data.filter(({ meta, visible, x }) => meta?.label && visible && x.length);
    this.labels = new EndLabels(element.querySelector(".main-svg"), named, element._fullLayout.font.size);
  }

  show(iteration) {
    const { xaxis, yaxis, margin } = this.element._fullLayout;
    const pixel = (at) => Math.max(-20, xaxis.c2p(at, true));
    const endOf = ({ x, y, meta }) => {
      const end = meta.played ? Math.min(iteration, x.at(-1)) : x.at(-1);
      return [pixel(end), yaxis.c2p(y[lastUpTo(x, end)])];
    };
    this.iteration = iteration;
    this.edge.setAttribute("width", 20 + pixel(iteration));
    for (const marker of this.markers) marker.style.display = marker.__data__.x > iteration ? "none" : "";
    for (const [dot, trace] of this.dots) endOf(trace).forEach((at, side) => dot.setAttribute(side ? "cy" : "cx", at));
    const inChart = ([x, y]) => [xaxis._offset + Math.min(Math.max(x, 0), xaxis._length), yaxis._offset + y];
    const labelAt = (trace) => trace.x[0] <= iteration && inChart(endOf(trace));
    this.labels.place(labelAt, yaxis._offset - 6, yaxis._offset + yaxis._length, margin.r);
  }
}

// The trace without what lies past the head, for a picture that Plotly draws afresh.
function cutAt(trace, iteration) {
  if (!trace.meta?.played) return trace;
  const { x, y, z } = trace;
  const count = x ? x.filter((at) => at <= iteration).length : Math.floor(iteration / trace.dx) + 1;
  const first = (values) => values && Array.from(values.slice(0, count));
  if (z) return { ...trace, x: first(x), z: z.map(first) };
  if (!trace.meta.leading) return { ...trace, x: first(x), y: first(y) };
  return { ...trace, x: [...first(x), Math.min(iteration, x.at(-1))], y: [...first(y), y[count - 1]] };
}

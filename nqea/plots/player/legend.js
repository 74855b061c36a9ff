// A legend beside the chart's title. Plotly's own gives every entry the widest one's width, and squeezes the plot.

const groupOf = (trace) => trace.legendgroup ?? trace.name;

function drawSample(parent, trace, band) {
  const svg = addSvg(parent, "svg", { viewBox: "0 0 22 12", "aria-hidden": true });
  const { line, marker } = trace;
  if (band) addSvg(svg, "rect", { width: 22, height: 12, fill: band.fillcolor });
  if (!marker) {
    const dashes = { dot: "2 3", dash: "6 4" }[line.dash] ?? "";
    return addSvg(svg, "path", { d: "M0 6H22", stroke: line.color, "stroke-width": line.width, "stroke-dasharray": dashes });
  }
  svg.setAttribute("viewBox", "0 0 12 12");
  const round = "M1.5 6a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0";
  const shapes = { diamond: "M0 6L6 0L12 6L6 12Z", star: "M6 0L9.6 11.4L0 4.3H12L2.4 11.4Z" };
  const d = trace.type === "bar" ? "M1 1H11V11H1Z" : (shapes[marker.symbol] ?? round);
  addSvg(svg, "path", { d, [marker.symbol === "circle-open" ? "stroke" : "fill"]: marker.color });
}

class Legend {
  hidden = new Set(); // the entries that the user has switched off

  constructor(parent, onToggle) {
    this.element = add(parent, "div", { className: "key" });
    this.onToggle = onToggle;
  }

  show({ data, layout }) {
    const named = ({ name, showlegend, showscale }) => name && showlegend !== false && showscale !== false;
    const entries = layout.showlegend === false ? [] : data.filter(named);
    entries.sort((one, other) => (one.legendrank ?? 1000) - (other.legendrank ?? 1000));
    const names = entries.map((trace) => trace.name).join();
    if (names === this.names) return;
    this.names = names;
    this.element.replaceChildren();
    let line = add(this.element, "div");
    if (entries[0]?.colorscale) return this.addScale(line, entries[0]);
    for (const trace of entries) {
      const heading = trace.meta?.heading;
      if (heading && line.dataset.heading !== heading) {
        line = add(this.element, "div", { textContent: heading });
        line.dataset.heading = heading;
      }
      this.addEntry(line, trace, data.find((other) => other.fill && groupOf(other) === groupOf(trace)));
    }
  }

  addScale(line, { name, colorscale, zmin, zmax }) {
    const colours = colorscale.map(([at, colour]) => `${colour} ${100 * at}%`);
    add(line, "span", { textContent: `${name}: ${zmin} %` });
    add(line, "span", { className: "scale", style: `background: linear-gradient(to right, ${colours})` });
    add(line, "span", { textContent: `${zmax} %` });
  }

  addEntry(line, trace, band) {
    const group = groupOf(trace);
    const button = add(line, "button", { ariaPressed: !this.hidden.has(group) });
    drawSample(button, trace, band);
    button.append(trace.name);
    button.onclick = () => {
      if (!this.hidden.delete(group)) this.hidden.add(group);
      button.ariaPressed = !this.hidden.has(group);
      this.onToggle();
    };
  }

  visible(trace) {
    return !this.hidden.has(groupOf(trace));
  }
}

// The cloud of the latest trials, with the dots and the words that plots/run/cloud.py gives one moment.

const middleOf = (values) => values.sort((one, other) => one - other)[values.length >> 1];

// The last trials up to this row, from the oldest to the newest.
function trialsUpTo(rows, row, most) {
  const trials = [];
  for (let at = rows.lastIndexOf(row); at >= 0 && trials.length < most; at--) {
    const { source, distance, loss } = rows[at];
    source.forEach((code, place) => code && trials.push({ source: code - 1, x: distance[place], y: 100 - loss[place] / 100 }));
  }
  return trials.slice(0, most).reverse();
}

function dotsOf(trials, source, { shades, top }) {
  const spots = new Map();
  trials.forEach(({ source: own, x, y }, at) => {
    if (own !== source) return;
    const count = 1 + (spots.get(x + 1e6 * y)?.count ?? 0);
    spots.set(x + 1e6 * y, { x, y, count, shade: shades[Math.floor((3 * at) / trials.length)] });
  });
  const each = (value) => Array.from(spots.values(), value);
  const [size, opacity] = [each(({ count }) => 4 + 2 * Math.sqrt(count)), each(({ shade }) => shade)];
  return { x: each(({ x }) => x), y: each(({ y }) => Math.min(y, top)), customdata: each(({ y }) => y), size, opacity };
}

function wordsOf(trials, traces, { named }) {
  const fair = trials.filter(({ y }) => y <= 0);
  const sources = traces
    .map(({ name, marker }, at) => ({ name, marker, own: fair.filter(({ source }) => source === at) }))
    .filter(({ own }) => own.length && own.length >= named * fair.length);
  const line = ({ name, marker }, text, place) => {
    const look = { font: { color: marker.color }, showarrow: false, xanchor: "left", yanchor: "bottom" };
    return { text: `${name}: ${text}`, x: 0, y: 0, ...look, ...place };
  };
  const words = sources.map((source, at) => {
    const [distance, loss] = ["x", "y"].map((side) => middleOf(source.own.map((trial) => Math.abs(trial[side]))));
    const text = `${whole(distance)} item${distance === 1 ? "" : "s"} away, ${(loss + 1e-9).toFixed(loss >= 10 ? 0 : 1)} % lower`;
    return line(source, distance ? text : "mostly on the best", { xref: "paper", yref: "paper", yshift: 15 * (sources.length - 1 - at) });
  });
  const repeats = sources.map(({ own }) => own.filter(({ x }) => x === 0).length);
  const most = repeats.indexOf(Math.max(1, ...repeats));
  if (most < 0) return words;
  const share = Math.round((100 * repeats[most]) / sources[most].own.length);
  return [...words, line(sources[most], `${share} % repeat the best`, { xshift: 22 })];
}

// Plotly's own dots are hidden, and serve for hovering. Those on show are a few paths, which are quick to change.
class PaintedDots {
  constructor(element) {
    this.element = element;
  }

  findNodes() {
    const { element } = this;
    element.querySelectorAll("[data-painted]").forEach((node) => node.remove());
    this.dots = addSvg(element.querySelector(".subplot.xy .scatterlayer").parentNode, "g", { "data-painted": "" });
    const { font, xaxis } = element._fullLayout;
    const look = { class: "end-labels", "data-painted": "", "font-size": Math.min(font.size, xaxis._length / 25) };
    this.words = addSvg(element.querySelector(".main-svg"), "g", look);
  }

  show({ traces, words }) {
    const { xaxis, yaxis, font } = this.element._fullLayout;
    const [scale, paths] = [font.size / 12, new Map()];
    for (const { x, y, marker } of traces) {
      x.forEach((distance, at) => {
        const [r, style] = [(scale * marker.size[at]) / 2, `fill: ${marker.color}; opacity: ${marker.opacity[at]}`];
        const round = `a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
        const outline = marker.symbol === "diamond" ? `l${r},${-r}l${r},${r}l${-r},${r}z` : round;
        paths.set(style, `${paths.get(style) ?? ""}M${xaxis.c2p(distance) - r},${yaxis.c2p(y[at])}${outline}`);
      });
    }
    this.dots.replaceChildren();
    this.words.replaceChildren();
    paths.forEach((d, style) => addSvg(this.dots, "path", { d, style }));
    for (const { text, font, xref, xshift, yshift } of words) {
      const [x, y] = xref ? [4, yaxis._length - scale * yshift] : [xaxis.c2p(0) + scale * xshift, yaxis.c2p(0)];
      const place = { x: xaxis._offset + x, y: yaxis._offset + y - 5, style: `--colour: ${font.color}` };
      addSvg(this.words, "text", place).append(text);
    }
  }
}

class CloudPanel extends BarPanel {
  Motion = PaintedDots;

  follow(row) {
    const { data, layout } = this.part.figure;
    const trials = trialsUpTo(this.player.timeline.rows, row, layout.meta.dots);
    const traces = data.map(({ marker }, source) => {
      const { size, opacity, ...places } = dotsOf(trials, source, layout.meta);
      return { ...places, marker: { ...marker, size, opacity } };
    });
    this.moment = { traces, words: wordsOf(trials, data, layout.meta) };
    this.refreshForHover();
    return ["Where the trials land.", ...this.moment.words.map(({ text }) => `${text}.`)].join(" ");
  }

  figure(still = this.redraws) {
    const { data, layout } = super.figure(still);
    const fixed = layout.annotations.filter(({ name }) => name !== "moment");
    return { data, layout: { ...layout, annotations: [...fixed, ...(still ? this.moment.words : [])] } };
  }
}

PANELS.trials = CloudPanel;

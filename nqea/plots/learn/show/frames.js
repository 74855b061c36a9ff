// A panel of the player for the bar charts that plots/learn/frames.py writes.

class LessonBarPanel extends BarPanel {
  constructor(...given) {
    super(...given);
    this.caption = add(this.header, "span", { className: "note" });
    this.header.append(this.legend.element);
  }

  // Another seed has the same figure, so its bars are moved in place, which is far quicker than Plotly.
  load(part, large) {
    if (this.drawn && JSON.stringify(part.figure) === JSON.stringify(this.part.figure)) this.part = this.drawn.part = part;
    else super.load(part, large);
  }

  follow({ frame }) {
    const { title, figure, heights, traces, said } = this.part;
    const drawnBy = (trace) => Array.from(heights[frame], (y, bar) => (traces[frame][bar] === trace ? y / 1000 : null));
    const written = () => Array.from(heights[frame], (y) => (y / 1000).toFixed(2));
    this.moment = { traces: figure.data.map(({ mode }, at) => (mode === "text" ? { text: written() } : { y: drawnBy(at) })) };
    setText(this.caption, said[frame]);
    this.refreshForHover();
    return `${title}: ${said[frame]}`;
  }
}

for (const number of [0, 1, 2]) PANELS[`lesson-bars-${number}`] = LessonBarPanel;

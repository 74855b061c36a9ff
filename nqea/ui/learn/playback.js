// Plays a chart's frames in the browser. A frame holds only what differs from the chart's figure.

const FRAME_MS = 110;
const MARKUP = `
<div class="learn-playback">
  <button type="button">Play</button>
  <input type="range" min="0" aria-label="Iteration">
  <output aria-hidden="true"></output>
</div>`;

class Playback {
  constructor(parent) {
    parent.insertAdjacentHTML("beforeend", MARKUP);
    this.element = parent.lastElementChild;
    [this.button, this.slider, this.caption] = this.element.children;
    this.button.onclick = () => this.play(!this.playing);
    this.slider.oninput = () => {
      this.play(false);
      this.show();
    };
    // The timer also catches a chart that is drawn late, or drawn afresh after a resize.
    this.timer = setInterval(() => this.tick(), FRAME_MS);
  }

  load({ chart, frames, start }) {
    if (frames === this.source) return;
    Object.assign(this, { chart, source: frames, frames: JSON.parse(frames) });
    Object.assign(this.slider, { max: this.frames.length - 1, value: start });
    this.play(false);
    this.show();
  }

  play(playing) {
    if (playing && this.slider.value === this.slider.max) this.slider.value = 0;
    this.playing = playing;
    this.button.textContent = playing ? "Pause" : "Play";
  }

  tick() {
    if (this.playing) this.slider.stepUp();
    if (this.slider.value === this.slider.max && this.playing) this.play(false);
    this.show();
  }

  show() {
    const { data, layout, label } = this.frames[this.slider.valueAsNumber];
    if (this.caption.textContent !== label) this.caption.textContent = this.slider.ariaValueText = label;
    const chart = document.querySelector(`[data-chart="${this.chart}"]`);
    if (!chart?.data || chart.layout.meta.alt === layout.meta.alt) return;
    chart.setAttribute("aria-label", layout.meta.alt);
    const traces = chart.data.map((trace, at) => ({ ...trace, ...data[at] }));
    Plotly.react(chart, traces, { ...chart.layout, ...layout });
  }
}

export default function ({ data, parentElement }) {
  const playback = (parentElement.nqeaPlayback ??= new Playback(parentElement));
  playback.load(data);
  return () => {
    clearInterval(playback.timer);
    playback.element.remove();
    delete parentElement.nqeaPlayback;
  };
}

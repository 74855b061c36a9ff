// The clocks of page.py, which run inside the page. They watch only what is on screen.

const find = (selector) => document.querySelector(selector);
const EVERYTHING = { subtree: true, childList: true, characterData: true, attributeOldValue: true };

// Within an animation frame: calls back once that frame has been painted.
function painted(callback) {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => callback(performance.now());
  port2.postMessage(null);
}

// For a change to a chart, which Plotly makes within an animation frame.
function when(condition, callback) {
  const observer = new MutationObserver(() => {
    if (!condition()) return;
    observer.disconnect();
    painted(callback);
  });
  observer.observe(document, { subtree: true, childList: true, characterData: true });
}

window.probe = {
  // A frame counts for a chart if its drawing really differs from that of the frame before.
  countFrames() {
    const inSight = (chart) => chart.getBoundingClientRect().top < innerHeight && chart.dataset.chart !== "map";
    const [changed, frames] = [new Set(), {}];
    for (const chart of [...document.querySelectorAll("[data-chart]")].filter(inSight)) {
      const differs = ({ target, attributeName, oldValue }) =>
        target.parentNode instanceof SVGElement && (!attributeName || target.getAttribute(attributeName) !== oldValue);
      frames[chart.dataset.chart] = 0;
      const note = (records) => records.some(differs) && changed.add(chart.dataset.chart);
      new MutationObserver(note).observe(chart, EVERYTHING);
    }
    let start;
    const count = (now) => {
      const playing = find("[name=play]").textContent === "Pause";
      if (playing) start ??= now;
      if (start) changed.forEach((name) => frames[name]++);
      changed.clear();
      if (playing || !start) return requestAnimationFrame(count);
      for (const name in frames) frames[name] /= (now - start) / 1000;
      probe.rates = frames;
    };
    requestAnimationFrame(count);
  },

  timeScrubbing() {
    let moved;
    probe.scrubs = [];
    addEventListener("pointermove", ({ timeStamp, buttons }) => (moved = buttons && timeStamp), true);
    addEventListener("pointerup", () => (moved = 0), true);
    const shown = (since) => since && requestAnimationFrame(() => painted((now) => probe.scrubs.push(now - since)));
    new MutationObserver(() => shown(moved)).observe(find("[data-head]"), { attributeFilter: ["data-head"] });
  },

  // From a key on the map to the painted frame in which the best-profit chart has the new run.
  timeCells() {
    const chart = find('[data-chart="best-profit"]');
    probe.cells = [];
    const pressed = ({ timeStamp }) => chart.once("plotly_afterplot", () => painted((now) => probe.cells.push(now - timeStamp)));
    addEventListener("keydown", pressed, true);
  },

  timeChange() {
    const chart = find('[data-chart="best-profit"]');
    const marks = () => chart.querySelector(".infolayer").textContent;
    const whole = () => chart.data.some(({ name }) => name === "Typical of 20 seeds");
    const [before, change] = [marks(), (probe.change = {})];
    const letGo = ({ timeStamp }) => {
      when(() => marks() !== before, (now) => (change.branch = now - timeStamp));
      when(() => marks() !== before && whole(), (now) => (change.band = now - timeStamp));
    };
    addEventListener("pointerup", letGo, { capture: true, once: true });
  },
};

when(() => find("[data-chart] :is(.trace, .hm)"), (now) => (probe.firstChart = now));

// Decides when charts are drawn. Only a chart's newest figure is, so a slow browser never lags.
//
// Live charts share a budget. The first in sight is drawn in every frame; the others take turns
// in what is left, which on a quick machine is time for all of them. A rest after each frame keeps
// the controls responsive.

const LIVE_BUDGET_MS = 30;
const LIVE_PERIOD_MS = 85;

class Painter {
  due = new Set();
  restUntil = 0;

  request(chart) {
    this.due.add(chart);
    if (this.asked) return;
    this.asked = true;
    const rest = Math.max(0, this.restUntil - performance.now());
    setTimeout(() => requestAnimationFrame(() => this.paint()), rest);
  }

  paint() {
    const start = performance.now();
    const charts = [...this.due].filter((chart) => chart.mayDraw());
    this.due.clear();
    this.asked = false;
    const live = charts.filter((chart) => chart.data.live && chart.drawnAt);
    charts.filter((chart) => !live.includes(chart)).forEach((chart) => chart.draw());
    if (!live.length) return;

    const first = live.reduce((one, other) => (one.precedes(other) ? one : other));
    const others = live.filter((chart) => chart !== first).sort((a, b) => a.drawnAt - b.drawnAt);
    first.draw();
    do others.shift()?.draw();
    while (others.length && performance.now() - start < LIVE_BUDGET_MS);
    this.restUntil = start + Math.max(LIVE_PERIOD_MS, 1.5 * (performance.now() - start));
    others.forEach((chart) => this.request(chart));
  }
}

const painter = (window.nqeaPainter ??= new Painter());

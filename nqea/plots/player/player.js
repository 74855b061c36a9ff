// Plays what plots/run/player_input.py describes. On the Run page, `server` is a Connection.
// Elsewhere there is none, and a `host` may take the commands.

const LONGEST_FRAME_SECONDS = 0.25; // a longer wait was a hidden tab, not play

class Player {
  timeline = new Timeline();
  head = new Head();
  heldUntil = 0; // the time before which the head stands still, although it is playing
  parts = {};
  panels = new Map();
  listeners = new AbortController();

  constructor(parent, server) {
    const element = add(parent, "div", { className: "nqea-player", innerHTML: PLAYER_MARKUP });
    Object.assign(this, { element, server, final: !server });
    element.classList.toggle("offline", !server);
    this.controls = new Controls(this, this.listeners.signal);
    this.options = element.querySelector(".options");
  }

  get run() {
    return this.parts.run;
  }

  get complete() {
    return (this.final || Boolean(this.run.ending)) && this.timeline.until >= this.run.recorded;
  }

  get over() {
    return this.complete && this.head.position >= this.timeline.until;
  }

  // `parts` need hold only those that have changed.
  load({ parts, piece }) {
    const wasLarge = this.run?.large;
    Object.assign(this.parts, parts);
    const { run } = this;
    this.timeline.add(piece, run.recorded);
    this.element.classList.toggle("large", run.large);
    this.element.dataset.cell = run.cell;
    this.controls.load(run, this.timeline.until);
    if (parts.conclusion) this.controls.offer(parts.conclusion.offers);
    if (parts.headline) this.layOutHeadline();
    this.layOutPanels();
    for (const [name, panel] of this.panels) {
      if (panel.part !== this.parts[name] || wasLarge !== run.large) panel.load(this.parts[name], run.large);
    }
    this.row = undefined;
    this.show();
    this.keepPlaying();
  }

  layOutHeadline() {
    const list = this.element.querySelector("dl");
    list.replaceChildren();
    this.values = [{ label: this.run.unit }, ...this.parts.headline.figures].map(({ label, colour }) => {
      const card = add(list, "div", colour && { className: "lane", style: `--colour: ${colour}` });
      add(card, "dt", { textContent: label });
      return add(card, "dd");
    });
  }

  layOutPanels() {
    const names = this.run.panels;
    if (names.join() === [...this.panels.keys()].join()) return;
    this.panels.forEach((panel) => panel.remove());
    const [first, below] = this.element.querySelectorAll(".panels");
    const newPanel = (name) => {
      const grid = this.run.first.includes(name) ? first : below;
      return new (PANELS[name] ?? ChartPanel)(grid, name, this.parts[name], this);
    };
    this.panels = new Map(names.map((name) => [name, newPanel(name)]));
    this.panels.forEach(({ section }, name) => (section.dataset.panel = name));
    first.dataset.panels = this.run.first.join(" ");
    // Where lines have their names at their ends, the legend is only needed to hide one.
    const labelled = this.panels.get("best-profit") ?? this.panels.get("race");
    this.options.remove();
    this.options.querySelector(".key")?.remove();
    this.options.lastElementChild.prepend(labelled?.legend.element ?? "");
    labelled?.header.append(this.options);
  }

  // All charts and figures move here, together.
  show() {
    const [before, row] = [this.row, this.timeline.at(this.head.position)];
    this.row = row;
    this.controls.show(this);
    if (row === before) return;
    const textOf = ({ from, texts }) => texts[lastUpTo(from, row.iteration)];
    const texts = [whole(row.iteration), ...this.parts.headline.figures.map(textOf)];
    texts.forEach((text, at) => setText(this.values[at], text));
    this.panels.forEach((panel) => panel.show(row, texts));
    this.element.dataset.head = row.iteration;
    (this.server ?? this.host)?.moved();
  }

  keepPlaying(since = performance.now()) {
    if (!this.head.playing || this.frame) return;
    this.frame = requestAnimationFrame((now) => {
      this.frame = undefined;
      if (!this.head.playing) return;
      const seconds = Math.min(Math.max(now - since, 0) / 1000, LONGEST_FRAME_SECONDS);
      if (now >= this.heldUntil) this.head.advance(seconds, this.run, this.timeline.until, this.complete);
      if (this.over) return this.setPlaying(false);
      this.show();
      this.keepPlaying(now);
    });
  }

  // After the end, the same run plays again.
  setPlaying(playing) {
    if (playing && this.over) this.head.position = 0;
    this.head.position = Math.min(this.head.position, this.timeline.until);
    this.head.playing = playing;
    this.show();
    this.keepPlaying();
    this.server?.report();
  }

  seek(iteration, dragging = false) {
    Object.assign(this.head, { position: iteration, playing: false });
    if (this.complete) this.head.position = Math.min(iteration, this.timeline.until);
    this.show();
    if (!dragging) this.server?.report();
  }

  // A step past the record's end asks the server for that iteration.
  step(rows) {
    const { iteration } = this.row;
    this.seek(this.timeline.at(iteration, rows)?.iteration ?? Math.max(0, iteration + rows));
  }

  command(name, value = null) {
    (this.server ?? this.host)?.command(name, value);
  }

  remove() {
    this.head.playing = false;
    this.listeners.abort();
    this.panels.forEach((panel) => panel.remove());
    this.element.remove();
  }
}

// A player of finished runs in any element, at their start. `played` is from player_input.py.
function playIn(parent, played) {
  const player = new Player(parent);
  player.load(played);
  return player;
}

// Joins a Player (plots/player/) to the server. connection.py describes the exchange.

const RETRY_MS = 3000;
const HOLD_MS = 500;
const TOUCHES = ["pointerdown", "pointerup", "keydown", "input"];
const OTHER_PAGE = "a[data-testid*=Nav]:not([aria-current])";

class Connection {
  held = { parts: {} }; // what the player has of the server's
  commands = [];
  reportAt = [];

  constructor(parent, { plotly, sliders }) {
    this.player = new Player(parent, this);
    const { element } = this.player;
    element.connection = this;
    this.plotly = plotly;
    const { signal } = this.player.listeners;
    const act = (name, value) => {
      // The head waits where a slider was let go, and does not play a future that is about to be replaced.
      this.player.heldUntil = performance.now() + HOLD_MS;
      this.command(name, value);
    };
    this.sliders = new Sliders(element, JSON.parse(sliders), act, signal);
    window.addEventListener("nqea-feed", () => this.receive(), { signal });
    // A control outside the player acts at the play head, so the server must hear of the head first.
    const touched = ({ target }) => {
      if (!element.contains(target) && this.player.row?.iteration !== this.reported?.head) this.report();
    };
    for (const type of TOUCHES) window.addEventListener(type, touched, { signal, capture: true });
    for (const type of ["click", "popstate"]) {
      window.addEventListener(type, (event) => this.beforeLeaving(event), { signal, capture: true });
    }
    this.receive();
  }

  // A report that followed a change of page would make Streamlit come back to this one.
  // So no new one is sent for a while, and the event is fired again after any that Streamlit has queued.
  beforeLeaving(event) {
    const { type, target, isTrusted } = event;
    if (!isTrusted || (type === "click" && !target.closest(OTHER_PAGE))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    this.silentUntil = performance.now() + RETRY_MS;
    setTimeout(() => target.dispatchEvent(new event.constructor(type, event)));
  }

  receive() {
    const bytes = window.nqeaFeed?.message;
    if (!bytes || bytes === this.bytes) return;
    this.bytes = bytes;
    const { element } = this.player;
    element.ariaBusy = true;
    this.reading = Promise.all([inflate(bytes).then(parseFigures), this.reading])
      .then(async ([message]) => {
        if (message.piece) await loadPlotly(this.plotly);
        this.take(message);
      })
      .catch(console.error)
      .then(() => (element.ariaBusy = bytes !== this.bytes));
  }

  take(message) {
    const { player } = this;
    if (player.listeners.signal.aborted) return;
    if (message.answers === this.reported?.id) {
      this.awaiting = false;
      this.commands = [];
    }
    this.sliders.load(message.sliders);
    if (message.note) player.controls.wait(message.note);
    else if (this.fits(message)) this.load(message);
    else return this.report();
    this.sliders.show(message.run === this.held.run ? player.row.iteration : message.start.head, this.commands);
    if (this.held.run !== this.reported?.run) return this.report();
    if (this.awaiting) return;
    clearTimeout(this.timer);
    if (message.askIn) this.timer = setTimeout(() => this.report(), this.needsMore() ? 30 : message.askIn);
    else if (this.needsMore()) this.report();
  }

  // The message builds on an earlier report, which may be that of a player no longer on the page.
  fits({ run, piece, parts, versions }) {
    const known = (name) => parts[name] || versions[name] === this.held.parts[name];
    const follows = piece.since < 0 || (run === this.held.run && piece.since <= this.player.timeline.until);
    return follows && Object.keys(versions).every(known);
  }

  load(message) {
    const { player, held } = this;
    const { tab, run, start, versions, branches, final, reportAt, parts } = message;
    // A server that has forgotten the tab makes the same run again, so the head stays where it is.
    const forgotten = held.run && tab !== this.tab;
    this.tab = tab;
    if (!held.run) player.head.speed = player.controls.speed.value = start.speed;
    if (run !== held.run && !forgotten) {
      Object.assign(player.head, { position: start.head, playing: start.playing || player.head.playing });
      this.watched = false;
    }
    if (run !== held.run || branches !== held.branches) player.heldUntil = 0;
    for (const name in parts) if (versions[name] === held.parts[name]) delete parts[name];
    this.held = { run, parts: versions, branches };
    this.reportAt = reportAt;
    player.final = final;
    const mapped = player.panels.has("map");
    this.loading = true;
    player.load(message);
    this.loading = false;
    // The list from which the map was chosen would keep the arrow keys.
    if (!mapped) player.panels.get("map")?.chart.element.focus({ preventScroll: true });
  }

  needsMore() {
    const { player } = this;
    if (!player.row || player.complete || player.controls.note) return false;
    const { until } = player.timeline;
    return until < player.run.recorded || until < (until + player.head.wanted(player.run)) / 2;
  }

  // The head has moved to another row.
  moved() {
    const { iteration } = this.player.row;
    this.watched ||= iteration > 0;
    this.sliders.show(iteration, this.commands);
    if (this.awaiting || this.loading || !this.player.head.playing) return;
    const turned = this.reportAt.some((at) => at <= iteration !== at <= (this.reported?.head ?? 0));
    if (turned || this.needsMore()) this.report();
  }

  command(name, value) {
    this.commands.push({ id: Date.now() + this.commands.length, name, value });
    this.report();
  }

  report() {
    const { head, row, run, timeline, listeners } = this.player;
    if (listeners.signal.aborted) return;
    this.reported = {
      id: Math.random(),
      ...this.held,
      until: timeline.until,
      head: row?.iteration ?? 0,
      wanted: row ? head.wanted(run) : 0,
      playing: head.playing,
      watched: Boolean(this.watched),
      speed: Number(head.speed),
      commands: [...this.commands],
    };
    this.awaiting = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.report(), RETRY_MS);
    if (this.maySend()) window.nqeaFeed?.send(this.reported);
  }

  // Streamlit would log an error for a message that it cannot send.
  maySend() {
    return !(performance.now() < this.silentUntil || window.nqeaTab?.away);
  }
}

export default function ({ data, parentElement }) {
  const connection = parentElement.querySelector(".nqea-player")?.connection ?? new Connection(parentElement, data);
  return () => connection.player.remove();
}

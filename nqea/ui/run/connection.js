// Joins a Player (plots/player/) to the server. connection.py describes the exchange.

const RETRY_MS = 3000;
const HOLD_MS = 500;
const TOUCHES = ["pointerdown", "pointerup", "pointercancel", "keydown", "input"];
const OTHER_PAGE = "a[data-testid*=Nav]:not([aria-current])";

class Connection {
  held = { parts: {} }; // what the player has of the server's
  commands = [];
  reportAt = [];
  retries = 0;

  constructor(parent, plotly) {
    this.player = new Player(parent, this);
    const { element } = this.player;
    element.connection = this;
    this.plotly = plotly;
    const { signal } = this.player.listeners;
    window.addEventListener("nqea-feed", () => this.receive(), { signal });
    // A control outside the player acts at the play head, so the server must hear of the head first.
    // While a slider is dragged, the server hears of no later head, which might make it move that slider.
    const touched = ({ target, type }) => {
      // The head waits where a slider was let go, and does not play a future that is about to be replaced.
      if (this.dragging && type === "pointerup") this.player.heldUntil = performance.now() + HOLD_MS;
      this.dragging = false;
      if (element.contains(target)) return;
      if (this.player.row?.iteration !== this.reported?.head) this.report();
      this.dragging = type === "pointerdown" && Boolean(target.closest("[data-testid=stSlider]"));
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
      this.retries = 0;
      this.commands = [];
    }
    if (message.note) player.controls.wait(message.note);
    else if (this.fits(message)) this.load(message);
    else return this.report();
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
    const { run, start, versions, branches, final, reportAt, parts } = message;
    if (!held.run) player.head.speed = player.controls.speed.value = start.speed;
    if (run !== held.run) {
      Object.assign(player.head, { position: start.head, playing: start.playing || player.head.playing });
      this.watched = false;
    }
    if (run !== held.run || branches !== held.branches) player.heldUntil = 0;
    for (const name in parts) if (versions[name] === held.parts[name]) delete parts[name];
    this.held = { run, parts: versions, branches };
    this.reportAt = reportAt;
    player.final = final;
    this.loading = true;
    player.load(message);
    this.loading = false;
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
    if (this.awaiting || this.loading || !this.player.head.playing) return;
    const turned = this.reportAt.some((at) => at <= iteration !== at <= (this.reported?.head ?? 0));
    if ((turned && !this.dragging) || this.needsMore()) this.report();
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
      head: this.dragging && head.playing ? this.reported.head : (row?.iteration ?? 0),
      wanted: row ? head.wanted(run) : 0,
      playing: head.playing,
      watched: Boolean(this.watched),
      speed: Number(head.speed),
      commands: [...this.commands],
    };
    this.awaiting = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.retry(), RETRY_MS);
    if (this.maySend()) window.nqeaFeed?.send(this.reported);
  }

  // After a lost connection, the server may not know the fragment that answers until the whole page has run again.
  retry() {
    if (this.player.listeners.signal.aborted) return;
    const busy = document.querySelector("[data-test-script-state=running]");
    if (busy || !this.maySend() || ++this.retries % 2) return this.report();
    this.runThePage();
    this.timer = setTimeout(() => this.retry(), RETRY_MS);
  }

  // Streamlit would log an error for a message that it cannot send.
  maySend() {
    const state = document.querySelector("[data-test-connection-state]")?.dataset.testConnectionState;
    return !(performance.now() < this.silentUntil || /DISCONNECTED|PINGING|CONNECTING/.test(state));
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const connection = parentElement.querySelector(".nqea-player")?.connection ?? new Connection(parentElement, data.plotly);
  connection.runThePage = () => setTriggerValue("unanswered", true);
  return () => connection.player.remove();
}

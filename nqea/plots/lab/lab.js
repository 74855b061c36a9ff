// The lab file's own part: which cell, race or lesson is on show. The fragment holds that, in a link's keys.

const VIEW_KEYS = ["no1_share", "learning_rate", "race", "step", "view"];
const byId = (id) => document.getElementById(id);
const distinct = (values) => [...new Set(values)];
const nearest = (values, distance) => values.reduce((one, other) => (distance(other) < distance(one) ? other : one));

class LabFile {
  loaded = new Map();

  constructor(index) {
    const { cells, opening, fixed } = index;
    Object.assign(this, { cells, opening, fixed, form: byId("sliders"), exercise: new Exercise(index, byId("answers")) });
    this.shares = distinct(cells.filter((cell) => !this.isStaged(cell)).map(({ shares }) => shares[0])).reverse();
    this.rates = distinct(cells.map(({ turns }) => turns));
    this.player = Object.assign(new Player(byId("watch")), { host: this });
    const { share, staged, rate } = this.form.elements;
    [share.max, rate.max] = [this.shares.length - 1, this.rates.length - 1];
    this.form.oninput = ({ target }) => {
      const stages = staged.checked && target !== share;
      this.go({ cell: this.cellAt(stages ? undefined : this.shares[share.value], this.rates[rate.value]) });
    };
    byId("view").onchange = ({ target }) => this.go({ view: target.value }, "pushState");
    byId("learn").onclick = () => this.go({ view: "learn" }, "pushState");
    byId("present").onclick = () => this.go({ present: !this.state.present });
    byId("theme").onclick = () => this.switchTheme();
    addEventListener("keydown", ({ key }) => key === "Escape" && this.state.present && this.go({ present: false }));
    addEventListener("hashchange", () => this.follow());
    if (index.hidesAnswers) this.setAsExercise();
    this.follow();
  }

  // The races of ratios and of rates run the map's own cells, and the usual cell lies near the best.
  setAsExercise() {
    for (const race of ["no1_share", "learning_rate"]) byId("view").querySelector(`[value=${race}]`).remove();
    if (location.hash) return;
    this.state = { view: "map", cell: 0 };
    this.writeAddress();
  }

  isStaged({ shares }) {
    return shares[0] !== shares[4];
  }

  // With no share, the row of the paper's stages.
  cellAt(share, turns) {
    const inRow = (cell) => (this.isStaged(cell) ? share === undefined : cell.shares[0] === share);
    return this.cells.findIndex((cell) => inRow(cell) && cell.turns === turns);
  }

  follow() {
    const query = new URLSearchParams(location.hash.slice(1));
    const [shares, rate, race] = ["no1_share", "learning_rate", "race"].map((key) => query.get(key));
    const usual = this.cells[this.opening];
    const share = !shares || shares === usual.no1_share ? undefined : Number(shares);
    const turns = rate ? parseFloat(rate) / (/pi|π/.test(rate) ? 1 : Math.PI) : usual.turns;
    const near = (values, wanted) => nearest(values, (value) => Math.abs(value - wanted));
    const found = [Number.isFinite(share) ? near(this.shares, share) : undefined, near(this.rates, isNaN(turns) ? usual.turns : turns)];
    const raced = [...byId("view").options].some(({ value }) => value === race);
    const view = query.has("step") ? "learn" : raced ? race : "map";
    const known = [...query].every(([key, value]) => VIEW_KEYS.includes(key) || this.fixed[key] === value);
    const [held, heldTurns] = raced ? [undefined, usual.turns] : found; // a race has only the usual settings
    const exact = known && (raced || !race) && held === share && Math.abs(heldTurns - turns) < 1e-6;
    const present = Boolean(query.get("view")?.includes("present"));
    this.go({ view, cell: this.cellAt(...found), step: query.get("step"), present });
    if (!exact) byId("notice").textContent = "This file has no run with exactly the link's settings, so it shows the nearest.";
  }

  async go(change, how) {
    const state = (this.state = { ...this.state, ...change });
    const { view, cell, step, present } = state;
    this.writeAddress(how);
    byId("notice").textContent = "";
    byId("view").value = view;
    byId("present").textContent = present ? "Leave" : "Present";
    document.body.classList.toggle("presenting", present);
    document.body.classList.toggle("learning", view === "learn");
    byId("watch").hidden = view === "learn";
    byId("lessons").hidden = view !== "learn";
    byId("answers").hidden = !this.exercise.hidesAnswers && view !== "learn";
    this.form.hidden = view !== "map";
    this.moved();
    const [data] = await Promise.all([this.load({ map: cell, learn: "lessons" }[view] ?? view), plotlyReady]);
    if (this.state !== state) return;
    if (view === "learn") this.teach(data, step);
    else this.watch(data, view);
  }

  load(name) {
    if (!this.loaded.has(name)) this.loaded.set(name, unpacked(String(name)).then(parseFigures));
    return this.loaded.get(name);
  }

  // Within a view the head stays where it is. The map opens at the end of its run, and a race plays.
  // A covered cell starts at its beginning, and plays once the reader has chosen it.
  watch({ parts, piece }, view) {
    const { player, state, exercise, watched } = this;
    const isOther = view !== watched || parts.run.cell !== player.run.cell;
    const covered = (this.covered = view === "map" && exercise.covers(state.cell));
    const panels = state.present ? parts.run.first : parts.run.panels;
    const run = { ...parts.run, panels, large: state.present, concluded: view === "map" && !covered };
    if (covered && isOther) player.head.position = 0;
    player.load({ parts: { ...(covered ? exercise.withoutAnswers(parts) : parts), run, map: exercise.map }, piece });
    this.watched = view;
    if (covered) return isOther && player.setPlaying(view === watched);
    if (view === watched) return;
    player.seek(view === "map" ? Infinity : 0);
    player.setPlaying(view !== "map");
  }

  reveal(cell) {
    this.covered = false;
    this.exercise.uncover(cell);
    this.go({});
  }

  teach(data, step) {
    this.player.head.playing = false;
    const onStep = (name) => {
      this.state.step = name;
      this.writeAddress("pushState");
    };
    this.lessons ??= new Lessons(byId("lessons"), data, { onStep, state: this.exercise.answers, kept: this.exercise.keptAnswers });
    this.lessons.show(step);
    this.state.step = this.lessons.name;
    this.writeAddress();
  }

  command(name, cell) {
    if (name === "cell") this.go({ cell });
  }

  // Under the paper's stages, the slider shows the stage at the play head.
  moved() {
    const { share, staged, rate } = this.form.elements;
    const { row, run } = this.player;
    if (this.covered && this.player.over) this.reveal(run.cell);
    const cell = this.cells[this.state.cell];
    const now = cell.shares[row ? Math.min(4, Math.floor((5 * row.iteration) / run.length)) : 4];
    staged.checked = this.isStaged(cell);
    [share.value, rate.value] = [this.shares.indexOf(now), this.rates.indexOf(cell.turns)];
    share.ariaValueText = `NO1 ${Math.round(100 * now)} %${staged.checked ? " now" : ""}`;
    rate.ariaValueText = cell.learning_rate.replace("pi", "π");
    for (const slider of [share, rate]) setText(slider.previousElementSibling, slider.ariaValueText);
  }

  // A move to another view or step is a new entry of the history, so that Back undoes it.
  writeAddress(how = "replaceState") {
    const { view, cell, step, present } = this.state;
    const { no1_share, learning_rate } = this.cells[cell];
    const keys = { map: { no1_share, learning_rate }, learn: { step: step ?? "" } }[view] ?? { race: view };
    const query = new URLSearchParams({ ...keys, ...(present && { view: "present" }) });
    try {
      history[how](null, "", `#${String(query).replaceAll("%2C", ",")}`);
    } catch {
      // A sandboxed frame has no address to keep.
    }
  }

  switchTheme() {
    const { style } = document.documentElement;
    const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = dark ? "light" : "dark";
  }
}

unpacked("index").then((index) => new LabFile(parseFigures(index)));

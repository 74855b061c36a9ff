// Shows the lessons that plots/learn/course.py writes: a row of steps, and one step at a time.

// A value that outlasts a reload, in "localStorage" or "sessionStorage", where the browser allows that.
function keptIn(storage, key) {
  const attempt = (action) => {
    try {
      return action(window[storage]);
    } catch {
      return null;
    }
  };
  return {
    read: () => attempt((store) => JSON.parse(store.getItem(key))),
    write: (value) => attempt((store) => store.setItem(key, JSON.stringify(value))),
  };
}

class Lessons {
  // `data` holds the outline and the parts. `onStep` hears of the reader's moves, and the predictions in the
  // `state` are written to `kept`. The app can also `ask` for a part, `open` another page and load `plotly` late.
  constructor(parent, data, { onStep, state, kept, ask, open, plotly }) {
    Object.assign(this, { data, onStep, state, kept, ask, open, plotly });
    const { lessons, colours } = data.outline;
    this.names = Object.keys(lessons);
    for (const { start } of Object.values(lessons)) for (const name in start) state[name] ??= start[name];
    this.element = add(parent, "div", { className: "nqea-lessons" });
    for (const name in colours) this.element.style.setProperty(`--${name}`, colours[name]);
    const row = add(this.element, "nav", { ariaLabel: "Steps" });
    this.stops = this.names.map((name, at) => {
      const stop = add(row, "button", { ariaLabel: name, onclick: () => this.go(name) });
      add(stop, "b", { textContent: at + 1 });
      add(stop, "span", { textContent: name });
      return stop;
    });
    this.notice = add(this.element, "p", { role: "alert" });
    this.article = add(this.element, "article");
    this.listeners = new AbortController();
    addEventListener("keydown", (event) => this.turnPage(event), { signal: this.listeners.signal });
  }

  // These are the keys that a presenter's clicker sends.
  turnPage(event) {
    const next = this.names[this.names.indexOf(this.name) + { PageDown: 1, PageUp: -1 }[event.key]];
    if (!next || !this.element.offsetParent || !this.element.closest(".presenting")) return;
    event.preventDefault();
    this.go(next);
  }

  // Without the name of a step, it opens the one that was open last, or else the first.
  show(asked) {
    const known = this.names.find((name) => name.toLowerCase() === asked?.toLowerCase());
    const name = known ?? this.state.step ?? this.names[0];
    this.notice.hidden = !asked || Boolean(known);
    this.notice.textContent = this.notice.hidden ? "" : `No step is called “${asked}”. Choose one above.`;
    if (name === this.name) return;
    this.name = this.state.step = name;
    const [at, { title, words, figure, note }] = [this.names.indexOf(name), this.data.outline.lessons[name]];
    this.stops.forEach((stop, number) => (stop.ariaCurrent = number === at ? "step" : null));
    this.views?.forEach((view) => view.remove());
    this.article.replaceChildren();
    this.article.dataset.step = name;
    this.heading = add(this.article, "h2", { textContent: `${at + 1}. ${title}`, tabIndex: -1 });
    this.views = Object.entries({ words, figure, note }).map(([className, block]) => {
      return new BlockView(add(this.article, "div", { className }), block, this);
    });
    const onward = add(this.article, "div", { className: "row" });
    const [before, next] = [this.names[at - 1], this.names[at + 1]];
    if (before) addLessonButton(onward, "Back", () => this.go(before));
    if (next) addLessonButton(onward, `Next: ${next}`, () => this.go(next)).classList.add("primary");
    this.set({});
  }

  // A new step opens at its top, and the keyboard goes on from its heading.
  go(name) {
    if (name === this.name) return;
    this.onStep?.(name);
    this.show(name);
    this.heading.focus({ preventScroll: true });
    this.stops[0].scrollIntoView({ block: "nearest" });
  }

  set(values) {
    Object.assign(this.state, values);
    const predictions = (all) => Object.entries(all ?? {}).filter(([name]) => /^(guess|ran) /.test(name));
    if (predictions(values).length) this.kept.write(Object.fromEntries(predictions(this.state)));
    this.views?.forEach((view) => view.update());
  }

  // Where nobody can be asked, the prepared parts come round again.
  part(step, number) {
    const name = `${step}/${this.ask ? number : number % this.data.outline.prepared[step]}`;
    if (!this.data[name]) this.ask(name);
    return this.data[name];
  }

  receive(name, part) {
    this.data[name] = part;
    this.set({});
  }

  remove() {
    this.listeners.abort();
    this.views?.forEach((view) => view.remove());
    this.element.remove();
  }
}

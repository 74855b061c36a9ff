// The two sliders, which show the settings at the play head. sliders.py says what those are.

class Slider {
  // `act` hears of each value that the user has chosen. A slider that is held is the user's alone.
  constructor(parent, offer, act, signal) {
    this.stops = offer.stops;
    this.element = add(parent, "div", { className: "slider" });
    this.text = add(addHeading(this.element, offer), "span");
    const input = add(this.element, "input", { type: "range", max: this.stops.length - 1, ariaLabel: offer.title });
    this.input = input;
    this.note = add(parent, "p", { className: "slider note", textContent: offer.raced, hidden: true });
    const letGo = () => {
      const { moved } = this;
      this.held = this.moved = false;
      if (moved) act(this.stops[input.value].value);
      else if (this.stage) this.show(this.stage);
    };
    input.onpointerdown = ({ button }) => (this.held = button === 0);
    input.oninput = () => {
      this.moved = true;
      this.write(this.stops[input.value].text);
      if (!this.held) letGo();
    };
    // A tap's input may come after its pointer has gone. A swipe that scrolls the page chooses nothing.
    window.addEventListener("pointerup", () => this.held && letGo(), { signal, capture: true });
    input.onpointercancel = () => {
      this.moved = false;
      letGo();
    };
  }

  show(stage) {
    this.stage = stage;
    if (this.held) return;
    this.input.value = stage.stop;
    this.write(stage.text);
  }

  write(text) {
    if (text !== this.input.ariaValueText) setText(this.text, (this.input.ariaValueText = text));
  }
}

class Sliders {
  constructor(parent, offered, act, signal) {
    this.element = add(parent, "div", { className: "sliders" });
    parent.prepend(this.element);
    this.sliders = {};
    for (const name in offered) {
      this.sliders[name] = new Slider(this.element, offered[name], (value) => act(name, value), signal);
    }
    const label = add(this.element, "label");
    this.sliders.no1_share.element.after(label);
    this.staged = add(label, "input", { type: "checkbox", onchange: () => act("staged", this.staged.checked) });
    this.stagesLabel = add(label, "span");
  }

  load({ raced, stagesLabel, stretches }) {
    this.stretches = stretches;
    setText(this.stagesLabel, stagesLabel);
    this.staged.parentElement.hidden = raced === "no1_share";
    for (const [name, { element, note }] of Object.entries(this.sliders)) note.hidden = !(element.hidden = name === raced);
  }

  // While the server has yet to answer a command, its control stays as the user left it.
  show(head, commands) {
    const stretch = this.stretches.findLast(({ since }) => since <= head);
    const waits = (control) => commands.some(({ name }) => name === control);
    for (const [name, slider] of Object.entries(this.sliders)) {
      const stages = stretch[name];
      if (!waits(name)) slider.show(stages[Math.floor((stages.length * head) / Math.max(stretch.length, head + 1))]);
    }
    if (!waits("staged")) this.staged.checked = stretch.no1_share.some(({ text }) => text !== stretch.no1_share[0].text);
  }
}

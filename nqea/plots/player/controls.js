// The player's buttons, scrubber and keys.

const KEYS = { " ": "play", arrowright: "step", arrowleft: "back", backspace: "reset", n: "newSeed" };

// Keys are the player's when the focus is in it, or on no control at all and no other player is in sight.
function isForPlayer(element, target, key) {
  if (element.contains(target)) return !target.matches(key === " " ? "input, select, button, summary" : "input, select");
  const shown = [...document.querySelectorAll(".nqea-player")].filter((player) => player.offsetParent);
  return target.contains(element) && shown.length === 1 && shown[0] === element;
}

class Controls {
  constructor(player, signal) {
    const { element, head } = player;
    for (const control of element.querySelectorAll("[name]")) this[control.name] = control;
    [this.status, this.conclusion, this.remedies] = ["[role=status]", "[data-conclusion]", ".remedies"].map((part) =>
      element.querySelector(part),
    );
    const actions = {
      play: () => player.setPlaying(!head.playing),
      step: () => player.step(1),
      back: () => player.step(-1),
      reset: () => {
        player.command("reset", player.row.iteration);
        if (document.activeElement === this.reset) this.play.focus(); // Reset is about to be hidden
        player.seek(0);
      },
      newSeed: () => player.command("newSeed"),
      clearEarlier: () => player.command("clearEarlier"),
    };
    for (const name in actions) if (this[name]) this[name].onclick = actions[name];
    this.speed.onchange = () => (head.speed = Number(this.speed.value));
    this.scrubber.oninput = () => {
      player.seek(this.iterationAt(this.scrubber.valueAsNumber), true);
      this.show(player);
    };
    this.scrubber.onchange = this.scrubber.onpointerup = () => player.server?.report();
    for (const name of ["logGap", "logIterations"]) {
      this[name].onchange = () => player.command(name, this[name].checked);
    }
    const press = (event) => {
      const [key, map] = [event.key?.toLowerCase(), MAP_STEPS[event.key] && player.panels.get("map")];
      if (!(KEYS[key] || map) || !player.row || this.note || event.ctrlKey || event.metaKey || event.altKey) return;
      if (!isForPlayer(element, event.target, key)) return;
      if (map) return map.press(event);
      event.preventDefault();
      actions[KEYS[key]]();
    };
    document.addEventListener("keydown", press, { signal });
    this.player = player;
  }

  // Where a long record is thinned, an arrow key must reach the next row.
  iterationAt(value) {
    const { timeline } = this.player;
    const row = timeline.at(value);
    return value === row.iteration + 1 ? (timeline.at(value, 1) ?? row).iteration : row.iteration;
  }

  load({ length, unit, logGap, logIterations, earlier }, until) {
    this.scrubber.ariaLabel = `${unit} shown`;
    this.scrubber.max = length;
    this.scrubber.style.setProperty("--recorded", `${(100 * until) / length}%`);
    this.logGap.checked = logGap;
    this.logIterations.checked = logIterations;
    this.clearEarlier.hidden = !earlier;
    this.wait(undefined);
  }

  // `offers` holds each button's command, by its label.
  offer(offers) {
    this.remedies.replaceChildren(Object.keys(offers).length ? "Try:" : "");
    for (const [textContent, command] of Object.entries(offers)) {
      add(this.remedies, "button", { textContent, onclick: () => this.player.command(...command) });
    }
  }

  // While the server gets a run ready, a note stands in for the status.
  wait(note) {
    this.note = note;
    this.play.closest("fieldset").disabled = Boolean(note);
    if (note) setText(this.status, note);
  }

  show(player) {
    const { head, row, run, over, parts } = player;
    this.scrubber.value = row.iteration;
    this.scrubber.style.setProperty("--played", `${(100 * row.iteration) / run.length}%`);
    setText(this.play, head.playing ? "Pause" : "Run");
    setText(this.status, this.note ?? statusOf(player));
    const ended = Boolean(over && run.ending);
    const { text = "", search } = ended || run.concluded ? parts.conclusion : {};
    setText(this.conclusion.firstChild, text);
    setText(this.conclusion.lastChild, search ? ` ${search}` : "");
    this.remedies.hidden = !ended;
    this.reset.style.visibility = row.iteration ? "" : "hidden";
  }
}

function statusOf({ head, row, run, timeline, over, complete }) {
  if (over && run.ending) return run.ending;
  const waits = head.playing ? head.position >= timeline.until : head.position >= timeline.until + 1;
  if (waits && !complete) return "Searching…";
  const paused = row.iteration ? `Paused at ${run.unit.toLowerCase()} ${whole(row.iteration)}.` : run.invitation;
  return [head.playing ? "" : paused, run.concluded ? "" : "A conclusion appears here at the end."].join(" ").trim();
}

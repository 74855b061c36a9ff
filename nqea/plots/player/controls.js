// The player's buttons, scrubber and keys.

const KEYS = { " ": "play", arrowright: "step", arrowleft: "back", backspace: "reset", n: "newSeed" };
const TAKES_KEYS = "input, textarea, select, canvas, [role=slider], [role=radio], [role=tab], [role=option]";
const TAKES_SPACE = "button, summary, a";

class Controls {
  constructor(player, signal) {
    const { element, head } = player;
    for (const control of element.querySelectorAll("[name]")) this[control.name] = control;
    this.status = element.querySelector("[role=status]");
    const actions = {
      play: () => player.setPlaying(!head.playing),
      step: () => player.step(1),
      back: () => player.step(-1),
      reset: () => {
        player.command("reset", player.row.iteration);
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
      const { target } = event;
      const key = event.key?.toLowerCase();
      if (!KEYS[key] || !player.row || this.note || event.ctrlKey || event.metaKey || event.altKey) return;
      if (target.matches(TAKES_KEYS) || (key === " " && target.matches(TAKES_SPACE))) return;
      event.preventDefault();
      actions[KEYS[key]]();
    };
    document.addEventListener("keydown", press, { signal });
    this.record = player.record;
  }

  // Where a long record is thinned, an arrow key must reach the next row.
  iterationAt(value) {
    const row = this.record.at(value);
    return value === row.iteration + 1 ? (this.record.at(value, 1) ?? row).iteration : row.iteration;
  }

  load({ length, logGap, logIterations, earlier }, until) {
    this.scrubber.max = length;
    this.scrubber.style.setProperty("--recorded", `${(100 * until) / length}%`);
    this.logGap.checked = logGap;
    this.logIterations.checked = logIterations;
    this.clearEarlier.hidden = !earlier;
    this.wait(undefined);
  }

  // While the server gets a run ready, a note stands in for the status.
  wait(note) {
    this.note = note;
    this.play.closest("fieldset").disabled = Boolean(note);
    if (note) setText(this.status, note);
  }

  show(player) {
    const { head, row, run } = player;
    this.scrubber.value = row.iteration;
    this.scrubber.style.setProperty("--played", `${(100 * row.iteration) / run.length}%`);
    setText(this.play, head.playing ? "Pause" : "Run");
    setText(this.status, this.note ?? statusOf(player));
  }
}

function statusOf({ head, row, run, record, over, complete, server }) {
  if (over && run.ending) return run.ending;
  const waits = head.playing ? head.position >= record.until : head.position >= record.until + 1;
  if (waits && !complete) return "Searching…";
  if (head.playing) return "";
  return row.iteration || !server ? `Paused at iteration ${whole(row.iteration)}.` : run.invitation;
}

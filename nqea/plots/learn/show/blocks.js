// The blocks that plots/learn/blocks.py describes. Each kind fills its element once, and returns what to do
// when it is given another case (`show`), when any control has moved (`update`), and at its end (`remove`).

const LESSON_MARKUP = /\*\*(.+?)\*\*|\*(.+?)\*|\[(.+?)\]\((\w+)\)|([^*[]+|.)/g;
const LESSON_CONTROLS = "input:enabled, button:not([aria-disabled=true])";

function addLessonButton(parent, textContent, onclick) {
  return add(parent, "button", { className: "lesson-button", textContent, onclick });
}

function writeLessonText(element, text) {
  element.replaceChildren();
  for (const [, bold, italic, term, colour, plain] of text.replaceAll(" %", "\u00a0%").matchAll(LESSON_MARKUP)) {
    if (plain) element.append(plain);
    else add(element, italic ? "em" : "strong", { textContent: bold ?? italic ?? term, className: colour ?? "" });
  }
}

class BlockView {
  constructor(parent, block, lessons) {
    Object.assign(this, { block, lessons, element: add(parent, "div") });
    this.element.dataset.block = block.kind;
    this.kind = LESSON_BLOCKS[block.kind](this.element, lessons, block);
  }

  // Until a part arrives, what was there stays in sight, and its buttons do nothing.
  update() {
    const { block, element, kind, lessons } = this;
    const chosen = block.by ? block.cases[block.by.map((name) => lessons.state[name]).join()] : block;
    const now = chosen?.part ? lessons.part(chosen.part, lessons.state[chosen.control] ?? 0) : chosen;
    element.hidden = !chosen || Boolean((chosen.open || chosen.online) && !lessons.open);
    element.ariaBusy = chosen && !now ? true : null;
    if (!now) return;
    if (now !== this.shown) {
      element.className = now.look ?? "";
      kind.show?.(now);
    }
    this.shown = now;
    kind.update?.(now);
  }

  remove() {
    this.kind.remove?.();
    this.element.remove();
  }
}

const LESSON_BLOCKS = {
  ...LESSON_PICTURES,

  group(element, lessons) {
    let views = [];
    const remove = () => views.forEach((view) => view.remove());
    const update = () => views.forEach((view) => view.update());
    const show = ({ blocks }) => {
      const focused = element.contains(document.activeElement);
      remove();
      views = blocks.map((block) => new BlockView(element, block, lessons));
      if (!focused) return;
      update();
      element.querySelector(LESSON_CONTROLS)?.focus();
    };
    return { show, update, remove };
  },

  text(element) {
    const show = ({ text, look }) => {
      element.toggleAttribute("data-conclusion", look === "conclusion");
      if (/remark|conclusion/.test(look)) element.ariaLive = "polite";
      if (text !== element.written) writeLessonText(element, (element.written = text));
    };
    return { show };
  },

  choice(element, lessons, { name, label, options, until }) {
    const set = add(element, "fieldset");
    add(set, "legend", { textContent: label });
    const radios = options.map((option, at) => {
      const holder = add(set, "label");
      const onchange = () => lessons.set({ [name]: at });
      const radio = add(holder, "input", { type: "radio", name: `lesson ${name}`, onchange });
      holder.append(option);
      return radio;
    });
    const update = () => {
      set.disabled = Boolean(lessons.state[until]);
      radios.forEach((radio, at) => (radio.checked = lessons.state[name] === at));
    };
    return { update };
  },

  slider(element, lessons, { name, label, min, max, unit }) {
    const holder = add(element, "label", { textContent: label });
    const oninput = () => lessons.set({ [name]: input.valueAsNumber });
    const input = add(holder, "input", { type: "range", min, max, oninput });
    const reading = add(element, "b", { ariaHidden: true });
    return { update: () => setText(reading, (input.ariaValueText = `${(input.value = lessons.state[name])} ${unit}`)) };
  },

  // A button that cannot be pressed is only marked so, since a disabled one would lose the keyboard's place.
  button(element, lessons) {
    const [button, { state }] = [addLessonButton(element, ""), lessons];
    const update = ({ label, look, set, add = {}, open, needs }) => {
      const ready = Boolean(set || open || Object.keys(add).length) && (!needs || needs in state);
      Object.assign(button, { className: `lesson-button ${look}`, ariaDisabled: !ready });
      setText(button, label);
      button.onclick = () => {
        if (!ready || element.closest("[aria-busy=true]")) return;
        if (open) return lessons.open(open);
        for (const name in add) state[name] += add[name];
        lessons.set(set);
      };
    };
    return { update };
  },

  table(element) {
    const table = add(element, "table");
    const show = ({ rows, lit }) => {
      table.replaceChildren();
      rows.forEach((cells, number) => {
        const line = add(table, "tr", { ariaCurrent: number === lit ? true : null });
        for (const cell of cells) {
          const { text = cell, shade, look = "" } = cell;
          const style = shade === undefined ? "" : `--shade: ${shade}`;
          writeLessonText(add(line, number ? "td" : "th", { className: look, style }), text);
        }
      });
    };
    return { show };
  },

  chart(element, lessons) {
    let chart;
    const show = async ({ name, figure }) => {
      chart ??= new Chart(element, name);
      chart.element.style.height = `${figure.layout.height}px`;
      await lessons.plotly?.();
      if (element.isConnected) chart.show(() => figure);
    };
    return { show, remove: () => chart?.remove() };
  },

  player(element, lessons) {
    let player;
    const show = async ({ played, atEnd }) => {
      await lessons.plotly?.();
      if (!element.isConnected) return;
      if (player) player.load(played);
      else player = playIn(element, played);
      player.seek(atEnd ? Infinity : 0);
    };
    return { show, remove: () => player?.remove() };
  },
};

// The blocks that are drawn here and not by Plotly. Their arithmetic is a knapsack's sums, and sin²θ.

const DIAL = { left: 44, bottom: 316, radius: 250, grip: 45 };
const DIAL_KEYS = { ArrowUp: 5, ArrowLeft: 5, ArrowDown: -5, ArrowRight: -5, Home: -90, End: 90 };
const COINS_SHOWN = 100;

const chanceAt = (degrees) => Math.sin((degrees * Math.PI) / 180) ** 2;

function onDial(degrees, scale = 1) {
  const [angle, length] = [(degrees * Math.PI) / 180, scale * DIAL.radius];
  return [DIAL.left + length * Math.cos(angle), DIAL.bottom - length * Math.sin(angle)];
}

function addMeter(parent, label) {
  const meter = add(parent, "div", { className: "meter" });
  add(meter, "span", { textContent: label });
  return { meter, reading: add(meter, "b"), bar: add(meter, "div") };
}

function makeTurnable(svg, lessons, name) {
  const turn = (degrees) => lessons.set({ [name]: Math.round(Math.min(90, Math.max(0, degrees))) });
  const pointOf = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  const follow = (event) => {
    const { x, y } = pointOf(event);
    turn((Math.atan2(DIAL.bottom - y, x - DIAL.left) * 180) / Math.PI);
  };
  // A finger turns the qubit only by its knob. Anywhere else, it scrolls the page.
  const onKnob = (touch) => {
    const [{ x, y }, [knobX, knobY]] = [pointOf(touch), onDial(lessons.state[name])];
    return Math.hypot(x - knobX, y - knobY) < DIAL.grip;
  };
  svg.addEventListener("touchstart", (event) => onKnob(event.touches[0]) && event.preventDefault(), { passive: false });
  Object.assign(svg, { role: "slider", tabIndex: 0, ariaLabel: "The qubit's angle in degrees" });
  Object.assign(svg, { ariaValueMin: 0, ariaValueMax: 90 });
  svg.onpointerdown = (event) => {
    if (event.pointerType === "touch" && !onKnob(event)) return svg.releasePointerCapture(event.pointerId);
    svg.setPointerCapture(event.pointerId);
    follow(event);
  };
  svg.onpointermove = (event) => svg.hasPointerCapture(event.pointerId) && follow(event);
  svg.onkeydown = (event) => {
    if (!(event.key in DIAL_KEYS)) return;
    event.preventDefault();
    turn(lessons.state[name] + DIAL_KEYS[event.key]);
  };
}

const LESSON_PICTURES = {
  // Items to press, joined where a pair earns a profit. The value has one bit an item.
  packing(element, lessons, { name, items, pairs, capacity }) {
    const board = add(element, "div", { className: "board", role: "group", ariaLabel: "Items" });
    const svg = addSvg(board, "svg", { "aria-hidden": true });
    const place = (x, y) => `left: ${x}%; top: ${y}%`;
    const links = pairs.map(([one, other, profit]) => {
      const [[x1, y1], [x2, y2]] = [items[one][3], items[other][3]];
      const line = addSvg(svg, "line", { x1: `${x1}%`, y1: `${y1}%`, x2: `${x2}%`, y2: `${y2}%` });
      const [style, ariaLabel] = [place((x1 + x2) / 2, (y1 + y2) / 2), `${items[one][0]} with ${items[other][0]}: +${profit}`];
      return [line, add(board, "span", { textContent: `+${profit}`, role: "img", style, ariaLabel })];
    });
    const buttons = items.map(([label, weight, profit, at], item) => {
      const onclick = () => lessons.set({ [name]: lessons.state[name] ^ (1 << item) });
      const button = add(board, "button", { style: place(...at), onclick });
      add(button, "b", { textContent: label });
      button.append(` ${weight} kg, +${profit}`);
      return button;
    });
    const sums = add(element, "div", { className: "meters" });
    const [load, gain] = [addMeter(sums, "Weight"), addMeter(sums, "Profit: items + pairs")];
    const total = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);
    const update = () => {
      const packed = (item) => Boolean(lessons.state[name] & (1 << item));
      const [taken, earned] = [items.filter((_, at) => packed(at)), pairs.filter(([a, b]) => packed(a) && packed(b))];
      const [weight, own, paired] = [total(taken, 1), total(taken, 2), total(earned, 2)];
      const most = total(items, 2) + total(pairs, 2);
      buttons.forEach((button, item) => (button.ariaPressed = packed(item)));
      links.forEach((link, at) => link.forEach((node) => node.classList.toggle("earned", earned.includes(pairs[at]))));
      setText(load.reading, `${weight} of ${capacity} kg`);
      setText(gain.reading, `${own} + ${paired} = ${own + paired}`);
      load.bar.style = `--filled: ${weight / total(items, 1)}; --mark: ${capacity / total(items, 1)}`;
      load.bar.className = weight > capacity ? "marked heavy" : "marked";
      gain.bar.style = `--filled: ${own / most}; --more: ${paired / most}`;
    };
    return { update };
  },

  // A qubit on the quarter circle. With a `name`, the reader turns it. Else a case gives its `degrees`,
  // and perhaps where it stood `before`, or the `dots` to which operators have sent it.
  dial(element, lessons, { name }) {
    const svg = addSvg(element, "svg", { viewBox: "0 0 350 340", role: "img" });
    const reading = add(element, "div");
    if (name) makeTurnable(svg, lessons, name);
    const { left, bottom, radius } = DIAL;
    const sector = (from, to) => `M${left} ${bottom}L${onDial(from)}A${radius} ${radius} 0 0 ${+(to < from)} ${onDial(to)}Z`;
    const label = (text, x, y, anchor) => addSvg(svg, "text", { x, y, "text-anchor": anchor }).append(text);
    addSvg(svg, "path", { class: "quarter", d: sector(0, 90) });
    label("|1⟩ always packed", left - 10, 18, "start");
    label("|0⟩ never packed", 348, bottom + 22, "end");
    const moving = addSvg(svg, "g", {});
    const update = ({ degrees = lessons.state[name], before, dots = {} }) => {
      const [[x, y], chance] = [onDial(degrees), chanceAt(degrees)];
      moving.replaceChildren();
      const draw = (look, d) => addSvg(moving, "path", { class: look, d });
      draw("swept", sector(before ?? degrees, degrees));
      if (before) draw("before", `M${left} ${bottom}L${onDial(before)}`);
      draw("guides", `M${left} ${y}H${x}V${bottom}`);
      draw("arm", `M${left} ${bottom}L${x} ${y}`);
      Object.entries(dots).forEach(([colour, angles], ring) => {
        for (const angle of angles) draw(`dot ${colour}`, `M${onDial(angle, 1.06 + 0.05 * ring)}h0`);
      });
      addSvg(moving, "circle", { cx: x, cy: y, r: name ? 13 : 7 });
      addSvg(moving, "text", { x: left - 24, y: y + 5 }).append("β");
      addSvg(moving, "text", { x: x - 5, y: bottom - 8, dx: degrees > 10 ? 16 : -30 }).append("α");
      const [alpha, beta, now] = [Math.sqrt(1 - chance), Math.sqrt(chance), chance].map((value) => value.toFixed(2));
      const text = before
        ? `P(1) was ${chanceAt(before).toFixed(2)}, and is now **${now}**`
        : `θ = ${Math.round(degrees)}°, α = ${alpha}, β = ${beta}, **P(1) = β² = ${now}**`;
      writeLessonText(reading, text);
      Object.assign(svg, name ? { ariaValueNow: degrees, ariaValueText: reading.textContent } : { ariaLabel: reading.textContent });
    };
    return { update };
  },

  // Observations of the qubit whose angle is `name`. Turning it begins a new count.
  tally(element, lessons, { name, throws }) {
    const { state } = lessons;
    const observe = (count) => {
      const drawn = Array.from({ length: count }, () => Number(Math.random() < chanceAt(state[name])));
      lessons.set({ observed: state.observed.concat(drawn) });
    };
    const row = add(element, "div", { className: "row" });
    for (const [label, count] of throws) addLessonButton(row, label, () => observe(count));
    const tray = add(element, "div", { className: "coins", ariaHidden: true });
    const coins = Array.from({ length: COINS_SHOWN }, () => add(tray, "span"));
    const meters = ["0: left out", "1: packed"].map((label) => addMeter(element, label));
    const summary = add(element, "div", { className: "note", ariaLive: "polite" });
    const update = () => {
      if (state.observedAt !== state[name]) Object.assign(state, { observed: [], observedAt: state[name] });
      const [{ observed }, chance] = [state, chanceAt(state[name])];
      const [last, ones] = [observed.slice(-COINS_SHOWN), observed.filter(Boolean).length];
      coins.forEach((coin, at) => (coin.textContent = coin.dataset.bit = last[at] ?? ""));
      [observed.length - ones, ones].forEach((count, bit) => {
        const share = count / (observed.length || 1);
        setText(meters[bit].reading, `${Math.round(100 * share)} %`);
        Object.assign(meters[bit].bar, { className: "marked", style: `--filled: ${share}; --mark: ${bit ? chance : 1 - chance}` });
      });
      const counts = [ones, observed.length].map((count) => count.toLocaleString("en-US")).join(" of ");
      setText(summary, `${counts} observations were 1. The marks show what α² and β² predict.`);
    };
    return { update };
  },
};

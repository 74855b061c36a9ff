// A slider that follows the play head, and moves it while it is dragged.

const SEND_EVERY_MS = 100;
const HOLD_MS = 800; // how long the user's position outranks frames that are still on their way

function create(parent) {
  const slider = parent.appendChild(document.createElement("input"));
  Object.assign(slider, { type: "range", min: 0, ariaLabel: "Iteration shown" });
  slider.style.cssText = "display:block;width:100%;margin:0;accent-color:var(--st-primary-color)";
  return slider;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const slider = parentElement.querySelector("input") ?? create(parentElement);
  slider.max = data.planned;
  slider.disabled = data.recorded === 0;
  slider.head = data.head;
  if (!slider.holding) slider.value = data.head;

  slider.oninput = () => {
    slider.value = Math.min(slider.valueAsNumber, data.recorded);
    clearTimeout(slider.holding);
    slider.holding = setTimeout(() => {
      slider.holding = undefined;
      slider.value = slider.head;
    }, HOLD_MS);
    slider.sending ??= setTimeout(() => {
      slider.sending = undefined;
      setTriggerValue("seek", { iteration: slider.valueAsNumber });
    }, SEND_EVERY_MS);
  };
}

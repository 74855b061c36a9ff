// A slider that follows the play head, and moves it while it is dragged.

const SEND_EVERY_MS = 150;
const HOLD_MS = 800; // how long the user's position outranks frames that are still on their way

function create(parent) {
  const slider = parent.appendChild(document.createElement("input"));
  Object.assign(slider, { type: "range", min: 0, ariaLabel: "Iteration shown" });
  slider.style.cssText = "display:block;width:100%;margin:0;accent-color:var(--st-primary-color)";
  return slider;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const slider = parentElement.querySelector("input") ?? create(parentElement);
  const show = ({ head, recorded, planned }) => {
    Object.assign(slider, { max: planned, disabled: recorded === 0, head, recorded });
    if (!slider.holding) slider.value = head;
  };
  (window.nqeaFed ??= {}).scrubber = show;
  show(data);

  const send = () => {
    slider.sending = clearTimeout(slider.sending);
    if (!data.playing && slider.valueAsNumber === (slider.sent ?? slider.head)) return;
    slider.sent = slider.valueAsNumber;
    setTriggerValue("seek", { iteration: slider.sent });
  };
  slider.oninput = () => {
    slider.value = Math.min(slider.valueAsNumber, slider.recorded);
    clearTimeout(slider.holding);
    slider.holding = setTimeout(() => {
      slider.holding = slider.sent = undefined;
      slider.value = slider.head;
    }, HOLD_MS);
    slider.sending ??= setTimeout(send, SEND_EVERY_MS);
  };
  // On release, at once: a late seek would pause a run that has just been resumed.
  slider.onchange = slider.onpointerup = () => slider.sending && send();
}

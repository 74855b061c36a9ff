// A slider or a button that keeps the focus after a click would swallow the presenter's keys.

const EVENTS = ["pointerup", "change"];

function release({ type, target }) {
  // A list closes when it loses the focus, so it keeps that until a choice is made.
  if (Boolean(target.closest("select, [data-testid=stSelectbox]")) !== (type === "change")) return;
  setTimeout(() => document.activeElement?.blur(), 50);
}

export default function () {
  EVENTS.forEach((type) => window.addEventListener(type, release));
  return () => EVENTS.forEach((type) => window.removeEventListener(type, release));
}

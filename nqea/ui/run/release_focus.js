// A slider or a button that keeps the focus after a click would swallow the presenter's keys.

function release() {
  setTimeout(() => document.activeElement?.blur(), 50);
}

export default function () {
  window.addEventListener("pointerup", release);
  return () => window.removeEventListener("pointerup", release);
}

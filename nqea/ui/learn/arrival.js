// A new step or experiment opens at its top, and the keyboard goes on from its heading.

export default function ({ data }) {
  const moved = (window.nqeaLearnPlace ?? data.place) !== data.place;
  window.nqeaLearnPlace = data.place;
  const heading = document.querySelector(".st-key-learn_heading");
  if (!moved || !heading) return;
  document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
  if (document.activeElement?.closest('[role="radiogroup"]')) return; // still choosing from a row
  heading.tabIndex = -1;
  heading.focus({ preventScroll: true });
}

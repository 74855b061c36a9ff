// Mounts Lessons (plots/learn/show/) in the app. The address names the step, and each move is a history entry.

const stepInAddress = () => new URLSearchParams(location.search).get("step");
const addressOf = (step) => `${location.pathname}?${new URLSearchParams({ step })}`;

function offerToPresent({ element }, signal) {
  const button = add(element.querySelector("nav"), "button", { className: "present", textContent: "Present" });
  const present = (on) => {
    element.classList.toggle("presenting", on);
    button.textContent = on ? "Leave" : "Present";
  };
  button.onclick = () => {
    present(!element.matches(".presenting"));
    button.blur(); // Space is for a lesson's player
  };
  addEventListener("keydown", ({ key }) => key === "Escape" && present(false), { signal });
}

function mountLessons({ data, parentElement, setStateValue }) {
  // What the reader has done, and the parts that have come, outlast a visit to another page.
  const predictions = keptIn("sessionStorage", "nqea predictions");
  const kept = (window.nqeaLearn ??= { state: predictions.read() ?? {}, data: { outline: parseFigures(data.outline) } });
  const [path, listeners] = [location.pathname, new AbortController()];
  let asked;
  const lessons = new Lessons(parentElement, kept.data, {
    state: kept.state,
    kept: predictions,
    onStep: (step) => history.pushState(history.state, "", addressOf(step)),
    ask: (name) => name !== asked && setStateValue("wanted", (asked = name)),
    open: (request) => setStateValue("open", { ...request, id: Math.random() }), // a trigger would not outlast a cut
    plotly: () => loadPlotly(data.plotly),
  });
  const follow = () => {
    if (location.pathname !== path) return;
    lessons.show(stepInAddress());
    history.replaceState(history.state, "", addressOf(lessons.name));
  };
  window.addEventListener("popstate", follow, { signal: listeners.signal });
  follow();
  offerToPresent(lessons, listeners.signal);
  return { lessons, listeners };
}

export default function (component) {
  const { data, parentElement } = component;
  const { lessons, listeners } = (parentElement.nqeaLessons ??= mountLessons(component));
  if (data.part && !lessons.data[data.wanted]) lessons.receive(data.wanted, parseFigures(data.part));
  return () => {
    listeners.abort();
    lessons.remove();
    delete parentElement.nqeaLessons;
  };
}

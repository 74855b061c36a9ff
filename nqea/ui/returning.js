// Has the page run again whenever a lost connection is back, at the address on screen.
// That sends what was asked for meanwhile, and gives a server that has forgotten the tab its buttons again.

const CONNECTION = "data-test-connection-state";

function watchConnection(tab) {
  const observer = new MutationObserver(([{ target }]) => {
    const away = target.getAttribute(CONNECTION) !== "CONNECTED";
    // Streamlit sends the address that it read last, and reads it anew only at this event.
    if (away && !tab.away) window.dispatchEvent(new PopStateEvent("popstate"));
    if (tab.away && !away) tab.back();
    tab.away = away;
  });
  observer.observe(document.body, { subtree: true, attributeFilter: [CONNECTION] });
  return tab;
}

export default function ({ data, setTriggerValue }) {
  (window.nqeaTab ??= watchConnection({})).back = () => setTriggerValue("back", data.name);
}

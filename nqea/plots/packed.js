// Opens what plots/html.py has packed into a page.

async function unpacked(name) {
  const find = () => document.querySelector(`script[data-packed="${CSS.escape(name)}"]`);
  // The last of a large page may still be on its way.
  if (!find()?.nextSibling && document.readyState === "loading") {
    await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  }
  return inflate(fromBase64(find().textContent));
}

const plotlyReady = unpacked("plotly").then((text) => {
  document.head.append(Object.assign(document.createElement("script"), { text }));
  if (window.Plotly) document.getElementById("blocked").remove();
});

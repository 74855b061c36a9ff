// Loads plotly.js, once for all components.

// Behind a proxy, only the browser knows the app's root. Streamlit's own script lies two folders below it.
function appUrl(path) {
  const script = document.querySelector('script[src*="static/js/"]');
  return (script ? new URL(`../../${path}`, script.src) : new URL(path, location.href)).href;
}

function loadPlotly(path) {
  window.nqeaPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: appUrl(path) });
    script.onload = resolve;
    script.onerror = (error) => {
      window.nqeaPlotly = undefined;
      reject(error);
    };
    document.head.append(script);
  });
  return window.nqeaPlotly;
}

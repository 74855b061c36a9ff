// plotly.js is fetched now but run later, so that the controls need not wait for it.

export default function ({ data }) {
  if (window.nqeaPlotly) return;
  const link = { rel: "preload", as: "script", href: appUrl(data.plotly) };
  document.head.append(Object.assign(document.createElement("link"), link));
}

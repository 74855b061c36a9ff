// Saves a chart for a slide or a paper's column, dressed as plots/captions.py dresses a figure.

const SIZES = {
  slide: { label: "For a slide (16:9)", width: 960, height: 540, font: 16, scale: 2 },
  paper: { label: "For a paper's column (3.5 inches)", width: 336, font: 10, scale: 5 },
};
const PRINT_THEME = { color: "rgb(30, 32, 48)", fontFamily: "Arial, Helvetica, sans-serif" };

function wrapped(text, letters) {
  const plain = (line) => line.trim().replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return (text.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)|\\S{${letters}}`, "g")) ?? []).map(plain);
}

// The chart as it stands: its moment, its zoom and the lines that are switched on.
function dressed(element, size) {
  const { data, layout } = element.asShown?.() ?? { data: element.data, layout: element.figure.layout };
  const { width, font } = SIZES[size];
  const [about, letters] = [[layout.title?.text.replace(/\.$/, ""), layout.meta.caption], Math.floor((1.85 * width) / font)];
  const title = wrapped(layout.meta.title ?? "", Math.floor(0.85 * letters)).map((line) => `<b>${line}</b>`);
  const lines = [...title, ...wrapped(about.filter(Boolean).join(". "), letters)];
  const top = Math.round(1.3 * font * (lines.length + 2));
  const named = data.filter((trace) => "name" in trace && trace.showlegend !== false);
  const height = SIZES[size].height ?? top + Math.max(230, Math.round(0.6 * layout.height)) + 15 * Math.min(named.length, 12);
  const place = { x: 8 / width, xanchor: "left", y: 1 - (1.4 * font) / height, yref: "container", yanchor: "top" };
  const below = { orientation: "h", x: 0, xref: "container", y: 0, yref: "container" };
  const dress = {
    ...themed(layout, themeOf(PRINT_THEME, font)),
    width,
    height,
    paper_bgcolor: "#ffffff",
    title: { text: lines.join("<br>"), font: { size: font }, ...place },
    margin: { l: 8, r: 2 * font, t: top, b: 8 },
    legend: { ...below, traceorder: "normal", tracegroupgap: 0, maxheight: height },
  };
  for (const note of dress.annotations ?? []) note.yshift = ((note.yshift ?? 0) * font) / 12;
  for (const [name, axis] of Object.entries(element.layout)) {
    if (/^[xy]axis/.test(name) && !axis.autorange) dress[name] = { ...dress[name], range: axis.range, autorange: false };
  }
  return { data, layout: dress };
}

// The browser writes a PDF by printing, so for that time the page is this one drawing.
function printAlone(address, { width, height }, name) {
  const [sheet, title] = [document.body.appendChild(document.createElement("div")), document.title];
  sheet.id = "printed-figure";
  sheet.innerHTML = `${decodeURIComponent(address.slice(address.indexOf(",") + 1))}<style>
    @page { size: ${width}px ${height}px; margin: 0; }
    @media screen { #printed-figure { display: none; } }
    @media print {
      html, body { margin: 0 !important; padding: 0 !important; height: ${height}px !important; overflow: hidden !important; }
      body > :not(#printed-figure) { display: none !important; }
      #printed-figure svg { display: block; }
    }</style>`;
  document.title = name;
  const restore = () => {
    sheet.remove();
    document.title = title;
  };
  addEventListener("afterprint", restore, { once: true });
  print();
}

async function saveFigure(element, size, format) {
  const [figure, filename] = [dressed(element, size), `${element.dataset.chart}_${size}`];
  const { width, height } = figure.layout;
  document.getElementById("printed-figure")?.remove();
  if (format === "pdf") return printAlone(await Plotly.toImage(figure, { format: "svg", width, height }), figure.layout, filename);
  return Plotly.downloadImage(figure, { format, width, height, filename, scale: format === "png" ? SIZES[size].scale : 1 });
}

function offerToSave(element) {
  const dialog = element.parentElement.appendChild(document.createElement("dialog"));
  const buttons = (size) => ["png", "svg", "pdf"].map((format) => `<button value="${size} ${format}">${format.toUpperCase()}</button>`);
  const rows = Object.entries(SIZES).map(([size, { label }]) => `<fieldset><legend>${label}</legend>${buttons(size).join("")}</fieldset>`);
  Object.assign(dialog, { className: "nqea-save", ariaLabel: "Save this chart" });
  dialog.innerHTML = `<form method="dialog"><b>Save this chart</b>${rows.join("")}
    <small>PDF opens the browser's print window. Choose “Save as PDF” there.</small><button value="">Cancel</button></form>`;
  dialog.onkeydown = (event) => event.stopPropagation(); // or the player would take the keys
  dialog.onclose = () => {
    dialog.remove();
    if (dialog.returnValue) saveFigure(element, ...dialog.returnValue.split(" "));
  };
  dialog.showModal();
}

// Draws a figure into an element, in that element's text colour and font.
// The app's chart component and the exported HTML pages both include this file.

const ARRAYS = { u1: Uint8Array, u2: Uint16Array, i4: Int32Array, f4: Float32Array, f8: Float64Array };

function fromBase64(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

// The text that Python's zlib.compress made these bytes of.
function inflate(bytes) {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
}

// Reads what plots/encode.py writes. A table of numbers becomes a list of its rows.
function parseFigures(json) {
  return JSON.parse(json, (_, value) => {
    if (!value?.bdata) return value;
    const numbers = new ARRAYS[value.dtype](fromBase64(value.bdata).buffer);
    const [length, width] = value.shape.split(",").map(Number);
    if (!width) return numbers;
    return Array.from({ length }, (_, row) => numbers.subarray(row * width, (row + 1) * width));
  });
}

function themeOf({ color, fontFamily }, fontSize) {
  const [red, green, blue] = color.match(/[\d.]+/g).map(Number);
  const tint = (opacity) => `rgba(${red},${green},${blue},${opacity})`;
  const paper = red + green + blue > 384 ? "#11121a" : "#ffffff";
  const axis = { gridcolor: tint(0.08), linecolor: tint(0.25), zerolinecolor: tint(0.25) };
  const clear = "rgba(0,0,0,0)";
  const layout = {
    font: { color: tint(0.85), family: fontFamily, size: fontSize },
    paper_bgcolor: clear,
    plot_bgcolor: clear,
    xaxis: axis,
    yaxis: axis,
    minreducedheight: 30,
    hoverlabel: { bgcolor: paper, font: { color }, namelength: -1 },
    modebar: { bgcolor: paper, color: tint(0.45), activecolor: color },
    // On a touch screen, a drag must scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  // A colour that suits a line is too faint for text, so it is mixed with the text's own.
  const legible = (hex) => {
    const mixed = [red, green, blue].map((own, at) => 0.45 * own + 0.55 * parseInt(hex.substr(1 + 2 * at, 2), 16));
    return `rgb(${mixed.map(Math.round)})`;
  };
  return { layout, legible };
}

// A copy of the layout, since Plotly writes the user's zoom into the one that it is given.
function themed(layout, theme) {
  const data = { heatmap: [{ textfont: { color: theme.layout.font.color } }] };
  const copy = { ...structuredClone(layout), template: { layout: theme.layout, data } };
  for (const { font, bgcolor, name } of copy.annotations ?? []) {
    if (font?.color?.length === 7 && !bgcolor && name !== "ink") font.color = theme.legible(font.color);
  }
  return copy;
}

let chartConfig;

function draw(element, figure, fontSize = 12) {
  // One object for good: a new config would make Plotly.react rebuild the chart.
  chartConfig ??= {
    displaylogo: false,
    showTips: false,
    modeBarButtons: [
      ["zoom2d", "pan2d", "resetScale2d"],
      [{ name: "save", title: "Save for a slide or a paper", icon: Plotly.Icons.camera, click: offerToSave }],
    ],
  };
  element.figure = figure;
  element.setAttribute("role", "figure");
  element.setAttribute("aria-label", figure.layout.meta.alt);
  const layout = themed(figure.layout, themeOf(getComputedStyle(element), fontSize));
  const size = { width: element.clientWidth, height: element.clientHeight };
  return Plotly.react(element, figure.data, { uirevision: "kept", ...layout, ...size }, chartConfig);
}

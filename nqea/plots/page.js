// Fills a page of charts, or of a player.

Promise.all([unpacked("data").then(parseFigures), plotlyReady]).then(([{ charts, played }]) => {
  for (const [heading, figure, captions] of charts) {
    const section = document.getElementById("charts").appendChild(document.createElement("section"));
    section.appendChild(document.createElement("h2")).textContent = heading;
    for (const text of captions) section.appendChild(document.createElement("p")).textContent = text;
    const chart = new Chart(section, heading);
    chart.element.style.height = `${figure.layout.height}px`;
    chart.show(() => figure);
  }
  if (played) playIn(document.getElementById("player"), played).seek(Infinity);
});

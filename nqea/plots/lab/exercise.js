// What a student has done in a lab file: the cells that were played, and the predictions in Learn.
// Where the file hides its answers, it covers the cells that have not been played.

class Exercise {
  constructor({ cells, map, hidesAnswers, predictions, id }, element) {
    Object.assign(this, { cells, wholeMap: map, hidesAnswers, predictions, element });
    [this.keptCells, this.keptAnswers] = ["cells", "answers"].map((part) => keptIn("localStorage", `nqea lab ${id} ${part}`));
    this.tried = (this.keptCells.read() ?? []).filter((cell) => cell in cells);
    this.answers = this.keptAnswers.read() ?? {};
    element.querySelector("[name=save]").onclick = () => this.save();
    element.querySelector("[name=clear]").onclick = () => this.startAgain();
    this.redraw();
  }

  covers(cell) {
    return this.hidesAnswers && !this.tried.includes(cell);
  }

  uncover(cell) {
    this.keptCells.write((this.tried = [...this.tried, cell]));
    this.redraw();
  }

  redraw() {
    const { wholeMap, tried, cells } = this;
    this.map = wholeMap;
    if (!this.hidesAnswers) return;
    const [trace] = wholeMap.figure.data;
    const each = (value) => trace.customdata.map((row, y) => row.map((cell, x) => value(this.covers(cell), y, x)));
    const open = (name) => each((covered, y, x) => (covered ? null : trace[name][y][x]));
    const grey = [0, 1].map((at) => [at, "rgba(133,139,152,0.3)"]);
    const cover = { ...trace, z: each((covered) => (covered ? 0 : null)), text: each((covered) => (covered ? "?" : "")), colorscale: grey };
    const data = [
      { ...trace, z: open("z"), text: open("text").map((row) => row.map((text) => text ?? "")) },
      { ...cover, hovertemplate: "Play this cell to uncover it.<extra></extra>" },
    ];
    const count = `You have tried ${tried.length} of the ${cells.length} cells.`;
    const layout = { ...wholeMap.figure.layout, meta: { ...wholeMap.figure.layout.meta, alt: count } };
    const finding = tried.length < cells.length ? `${count} Play one to its end to uncover it.` : wholeMap.finding;
    this.map = { ...wholeMap, figure: { data, layout }, finding };
  }

  // A covered cell plays without the band of its seeds, which would give its number away.
  withoutAnswers(parts) {
    const { figure } = parts["best-profit"];
    const data = figure.data.filter(({ legendgroup }) => legendgroup !== "typical");
    return { ...parts, "best-profit": { ...parts["best-profit"], figure: { ...figure, data } } };
  }

  save() {
    const rows = [["part", "number", "no1_share", "learning_rate", "median_gap_percent", "experiment", "prediction", "right"]];
    this.tried.forEach((cell, at) => {
      const { no1_share, learning_rate, gap } = this.cells[cell];
      rows.push(["try", at + 1, no1_share, learning_rate, gap, "", "", ""]);
    });
    this.predictions.forEach(({ name, options, answer }, at) => {
      const guess = this.answers[`guess ${at}`];
      const right = this.answers[`ran ${at}`] ? (guess === answer ? "yes" : "no") : "";
      if (guess in options) rows.push(["prediction", at + 1, "", "", "", name, options[guess], right]);
    });
    const text = rows.map((row) => row.map((cell) => `"${cell}"`).join()).join("\n");
    const href = URL.createObjectURL(new Blob([`\ufeff${text}\n`], { type: "text/csv" }));
    Object.assign(document.createElement("a"), { href, download: "my_answers.csv" }).click();
  }

  startAgain() {
    if (!confirm("Forget your tries and your predictions?")) return;
    this.keptCells.write([]);
    this.keptAnswers.write({});
    location.reload();
  }
}

// The rows of a run's record, put together from the pieces that plots/run/record.py describes.

// The place of the last of these rising values that is not above `limit`, or else 0.
function lastUpTo(values, limit, key = (value) => value) {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (key(values[middle]) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

class Timeline {
  rows = [];

  get until() {
    return this.rows.at(-1)?.iteration ?? -1;
  }

  // The old rows are thinned as the server's are, so that memory stays bounded.
  add({ since, stride, columns, solutions }, recorded) {
    const kept = ({ iteration }) => iteration <= since && (iteration % stride === 0 || iteration === recorded);
    this.rows = this.rows.filter(kept);
    let solution;
    for (let at = 0; at < columns.iteration.length; at++) {
      const row = { solution: (solution = solutions[at] ?? solution) };
      for (const name in columns) row[name] = columns[name][at];
      this.rows.push(row);
    }
  }

  // The row on show when the head is at this position, or one that many `rows` away from it.
  at(position, rows = 0) {
    return this.rows[lastUpTo(this.rows, position, (row) => row.iteration) + rows];
  }
}

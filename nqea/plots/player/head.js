// The play head. It starts slowly and speeds up, because most of a run's gain comes early.

const RUN_SECONDS = 12; // at normal speed
const CATCH_UP_SECONDS = 0.5;
const SECONDS_AHEAD = 3;
const UNTHINNED = 2000;

class Head {
  position = 0; // in iterations, with fractions
  playing = false;
  speed = 1;

  // Iterations a second. On a log axis, the head moves evenly along the axis.
  rate({ length, logIterations }) {
    const from = this.position + 1;
    const perRun = logIterations ? from * Math.log(length + 1) : 2 * Math.sqrt(from * length);
    return (this.speed * perRun) / RUN_SECONDS;
  }

  // Behind a search that is still going on, the head eases up to the record's end, and never jumps.
  advance(seconds, run, until, complete) {
    const easing = complete ? Infinity : (until - this.position + 1) / CATCH_UP_SECONDS;
    const moved = this.position + Math.min(this.rate(run), easing) * seconds;
    this.position = Math.max(this.position, Math.min(until, moved));
  }

  // The last iteration that the record should hold.
  wanted(run) {
    const ahead = this.playing ? Math.max(UNTHINNED, this.position + SECONDS_AHEAD * this.rate(run)) : 0;
    return Math.floor(Math.max(this.position, ahead));
  }
}

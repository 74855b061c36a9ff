// The player's fixed elements. Those of the class "online" need a server.

const PLAYER_MARKUP = `
  <fieldset disabled aria-label="Player">
    <button name="play" title="Space">Run</button>
    <button name="step" title="One step forward (→)">Step</button>
    <button name="newSeed" title="Run again with other random numbers (N)" class="online">New seed</button>
    <input name="scrubber" type="range" min="0" value="0">
    <button name="reset" title="Back to the start (Backspace)">Reset</button>
    <select name="speed" aria-label="Speed">
      <option value="0.03">Very slow</option>
      <option value="0.25">Slow</option>
      <option value="1" selected>Normal speed</option>
      <option value="4">Fast</option>
      <option value="1000000">As fast as possible</option>
    </select>
  </fieldset>
  <dl></dl>
  <div class="panels first"></div>
  <div class="ending">
    <p data-conclusion aria-live="polite"><b></b><span></span></p>
    <span class="remedies online"></span>
    <span role="status"></span>
  </div>
  <div class="panels below"></div>
  <details class="options">
    <summary>Lines and scales</summary>
    <div>
      <label class="online" title="The gap on a log scale, or else the profit itself"><input name="logGap" type="checkbox">Log gap</label>
      <label class="online"><input name="logIterations" type="checkbox">Log iterations</label>
      <button name="clearEarlier" class="online" hidden>Clear earlier runs</button>
    </div>
  </details>`;

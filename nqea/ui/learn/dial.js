// A qubit on the quarter circle, turned by dragging or with the arrow keys.

const [LEFT, BOTTOM, RADIUS] = [46, 290, 250];

const MARKUP = `
<svg viewBox="0 0 340 335" tabindex="0" role="slider" aria-label="The qubit's angle in degrees"
     aria-valuemin="0" aria-valuemax="90" font-size="14" fill="currentColor"
     style="width:100%;height:380px;touch-action:none;cursor:grab;user-select:none">
  <g fill="none" stroke="currentColor">
    <path opacity=".45" d="M${LEFT} ${BOTTOM - RADIUS}V${BOTTOM}h${RADIUS}
      A${RADIUS} ${RADIUS} 0 0 0 ${LEFT} ${BOTTOM - RADIUS}"/>
    <path class="guides" opacity=".45" stroke-dasharray="3 4"/>
    <path class="arm" stroke="var(--st-primary-color)" stroke-width="5" stroke-linecap="round"/>
  </g>
  <circle r="12" fill="var(--st-primary-color)"/>
  <text x="${LEFT - 14}" y="${BOTTOM - RADIUS - 18}">|1⟩ always packed</text>
  <text x="${LEFT + RADIUS + 14}" y="${BOTTOM + 5}">|0⟩</text>
  <text class="readout" x="170" y="${BOTTOM + 32}" text-anchor="middle"></text>
</svg>`;

function show(dial, degrees) {
  dial.degrees = Math.round(Math.min(90, Math.max(0, degrees)));
  const radians = (dial.degrees * Math.PI) / 180;
  const [alpha, beta] = [Math.cos(radians), Math.sin(radians)];
  const [x, y] = [LEFT + RADIUS * alpha, BOTTOM - RADIUS * beta];
  dial.setAttribute("aria-valuenow", dial.degrees);
  dial.querySelector(".arm").setAttribute("d", `M${LEFT} ${BOTTOM}L${x} ${y}`);
  dial.querySelector(".guides").setAttribute("d", `M${LEFT} ${y}H${x}V${BOTTOM}`);
  dial.querySelector("circle").setAttribute("transform", `translate(${x} ${y})`);
  dial.querySelector(".readout").textContent =
    `θ = ${dial.degrees}°, α = ${alpha.toFixed(2)}, β = ${beta.toFixed(2)}, ` +
    `P(1) = β² = ${(beta * beta).toFixed(2)}`;
}

export default function ({ data, parentElement, setTriggerValue }) {
  let dial = parentElement.querySelector("svg");
  if (!dial) {
    parentElement.insertAdjacentHTML("beforeend", MARKUP);
    dial = parentElement.querySelector("svg");
    show(dial, data.degrees);
  }
  const send = () => setTriggerValue("turn", { degrees: dial.degrees });
  const follow = ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(dial.getScreenCTM().inverse());
    show(dial, (Math.atan2(BOTTOM - y, x - LEFT) * 180) / Math.PI);
  };
  dial.onpointerdown = (event) => {
    dial.setPointerCapture(event.pointerId);
    follow(event);
  };
  dial.onpointermove = (event) => dial.hasPointerCapture(event.pointerId) && follow(event);
  dial.onlostpointercapture = send;
  dial.onkeydown = (event) => {
    const turn = { ArrowUp: 5, ArrowLeft: 5, ArrowDown: -5, ArrowRight: -5, Home: -90, End: 90 };
    if (!(event.key in turn)) return;
    event.preventDefault();
    show(dial, dial.degrees + turn[event.key]);
    send();
  };
}

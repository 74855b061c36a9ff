// Once the page is drawn, asks the server to start sending frames.

export default function ({ data, parentElement, setTriggerValue }) {
  if (parentElement.asked === data.turn) return;
  parentElement.asked = data.turn;
  setTriggerValue("start", data.turn);
}

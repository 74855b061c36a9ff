// Hands the server's latest message to the player (connection.js), with a way to reply.

export default function ({ data, setStateValue }) {
  window.nqeaFeed = { message: data, send: (report) => setStateValue("report", report) };
  window.dispatchEvent(new Event("nqea-feed"));
  return () => delete window.nqeaFeed;
}

"""A connection that a test can cut and mend."""

from playwright.sync_api import expect

# Streamlit logs each redraw that it cannot ask for. Chromium logs a message that is sent while a
# test closes the socket, which a real cut would swallow.
QUIET = """
const { error } = console;
console.error = (text, ...more) => /when disconnected/.test(text) || error(text, ...more);
const { send: write } = WebSocket.prototype;
WebSocket.prototype.send = function (message) {
  if (this.readyState === WebSocket.OPEN) write.call(this, message);
};
"""
# While it is cut, the page's attempts to find the server again are held up.
_CABLE = """
const Socket = WebSocket, send = XMLHttpRequest.prototype.send, { fetch } = window;
window.WebSocket = class extends Socket {
  constructor(url, protocols) {
    super(url, protocols.slice(0, window.forgotten ? 2 : 3)); // the third names the session
    window.socket = this;
  }
};
window.fetch = async (...given) => (await window.mended, fetch(...given));
XMLHttpRequest.prototype.send = async function (body) {
  await window.mended;
  send.call(this, body);
};
window.cut = () => {
  window.mended = new Promise((mend) => (window.mend = mend));
  socket.close();
};
"""


def plugged(open_tab, server, path):
    page = open_tab(f"{server.url}/_stcore/health")
    page.add_init_script(QUIET + _CABLE)
    page.goto(f"{server.url}/{path}")
    return page


def cut(page):
    page.evaluate("cut()")
    expect(page.locator("[data-test-connection-state=CONNECTED]")).to_have_count(0)


def mend(page, forgotten=False):
    """A tab that is ``forgotten`` gets a new session, as after a restart."""
    page.evaluate("forgotten => (window.forgotten = forgotten, mend())", forgotten)
    page.locator("[data-test-connection-state=CONNECTED]").wait_for()

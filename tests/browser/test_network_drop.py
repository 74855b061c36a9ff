from playwright.sync_api import expect

from tests.browser.actions import button

# Lets the test cut the connection, and holds up the page's attempts to find the server again.
CABLE = """
const Socket = WebSocket, send = XMLHttpRequest.prototype.send, { fetch } = window;
window.WebSocket = class extends Socket {
  constructor(...given) { super(...given); window.socket = this; }
};
window.fetch = async (...given) => (await window.mended, fetch(...given));
XMLHttpRequest.prototype.send = async function (body) {
  await window.mended;
  send.call(this, body);
};
const { error } = console; // Streamlit logs each redraw that it cannot ask for
console.error = (text, ...more) => /when disconnected/.test(text) || error(text, ...more);
window.drop = (ms) => {
  socket.close();
  return (window.mended = new Promise((mend) => setTimeout(mend, ms)));
};
"""


def test_a_tune_outlasts_a_drop_that_is_longer_than_its_time_limit(open_app, server):
    page = open_app("_stcore/health")
    page.add_init_script(CABLE)
    page.goto(f"{server.url}/compare?experiment=tune&instance=table-v-20&time_limit=3&iterations=5")
    button(page, "Search for 3 s").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.evaluate("drop(4000)")
    expect(page.get_by_role("button", name="on Run")).to_be_visible()
    expect(page.get_by_text("The confirming runs")).to_be_visible()

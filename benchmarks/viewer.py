"""A browser tab without the browser: it speaks Streamlit's websocket protocol, and draws nothing.

Twenty real browsers would need more processor time than the server that is being measured.
"""

import asyncio
import json
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.BidiComponent_pb2 import BidiComponent
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

_PATIENCE_SECONDS = 300


class Viewer:
    def __init__(self, socket: ClientConnection, page: str, query: str) -> None:
        self.errors: list[str] = []
        self.frames = 0
        self.metrics: dict[str, str] = {}
        self.texts: list[str] = []
        self._socket, self._page, self._query = socket, page, query
        self._page_hash, self._turn = "", 0
        self._widgets: dict[str, str] = {}  # ids by label
        self._timers: dict[str, asyncio.Task] = {}

    async def rerun(self, *edits: WidgetState, fragment: str = "") -> None:
        message = BackMsg()
        state = message.rerun_script
        state.page_name, state.query_string = self._page, self._query
        state.page_script_hash = self._page_hash
        state.fragment_id, state.is_auto_rerun = fragment, bool(fragment) and not edits
        state.widget_states.widgets.extend(edits)
        await self._socket.send(message.SerializeToString())

    async def press(self, label: str) -> None:
        await self.rerun(WidgetState(id=await self._widget(label), trigger_value=True))

    async def choose(self, option: str) -> None:
        """In a segmented control."""
        edit = WidgetState(id=await self._widget(option))
        edit.string_array_value.data.append(option)
        await self.rerun(edit)

    async def until_text(self, text: str) -> None:
        self.texts.clear()
        await self.until(lambda: any(text in each for each in self.texts))

    async def until(self, condition: Callable[[], bool]) -> None:
        """Read on until a script run ends with the condition true."""
        async with asyncio.timeout(_PATIENCE_SECONDS):
            async for data in self._socket:
                assert isinstance(data, bytes)
                message = ForwardMsg.FromString(data)
                self._take(message)
                if message.HasField("script_finished") and condition():
                    return
        raise ConnectionError("The server closed the connection.")

    def stop_timers(self) -> None:
        while self._timers:
            self._timers.popitem()[1].cancel()

    async def _widget(self, label: str) -> str:
        def matches() -> list[str]:
            return [id_ for name, id_ in self._widgets.items() if name.startswith(label)]

        if not matches():
            await self.until(lambda: bool(matches()))
        return matches()[-1]

    def _take(self, message: ForwardMsg) -> None:
        if message.HasField("navigation"):  # the whole page is drawn again
            self._page_hash = message.navigation.page_script_hash
            self.stop_timers()
            self._widgets.clear()
        elif message.HasField("auto_rerun"):
            fragment, seconds = message.auto_rerun.fragment_id, message.auto_rerun.interval
            if fragment not in self._timers:
                self._timers[fragment] = asyncio.create_task(self._tick(fragment, seconds))
        elif message.delta.HasField("new_element"):
            self._see(message.delta.new_element, message.delta.fragment_id)

    def _see(self, element: Element, fragment: str) -> None:
        match element.WhichOneof("type"):
            case "exception":
                self.errors.append(element.exception.message)
            case "button":
                self._widgets[element.button.label] = element.button.id
            case "button_group":
                group = element.button_group
                self._widgets |= {option.content: group.id for option in group.options}
            case "metric":
                self.metrics[element.metric.label] = element.metric.body
            case "markdown":
                self.texts = [*self.texts[-50:], element.markdown.body]
            case "bidi_component":
                self._mounted(element.bidi_component, fragment)

    def _mounted(self, component: BidiComponent, fragment: str) -> None:
        """Do what the Run page's components would."""
        self.frames += component.component_name == "nqea_feed"
        if component.component_name == "nqea_starter":
            turn = json.loads(component.json)["turn"]
            if turn != self._turn:
                event = json.dumps([{"event": "start", "value": turn}])
                name = f"$$STREAMLIT_INTERNAL_KEY_{component.id}__events"
                start = self.rerun(
                    WidgetState(id=name, json_trigger_value=event), fragment=fragment
                )
                self._turn, self._starting = turn, asyncio.create_task(start)

    async def _tick(self, fragment: str, seconds: float) -> None:
        while True:
            await asyncio.sleep(seconds)
            await self.rerun(fragment=fragment)


@asynccontextmanager
async def open_tab(url: str, page: str = "", query: str = "") -> AsyncIterator[Viewer]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    protocols = [Subprotocol("streamlit")]
    async with connect(address, subprotocols=protocols, max_size=None, proxy=None) as socket:
        viewer = Viewer(socket, page, query)
        try:
            await viewer.rerun()
            yield viewer
        finally:
            viewer.stop_timers()

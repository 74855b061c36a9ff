"""A tab on Run without the browser: it speaks Streamlit's protocol and the player's.

A hundred real browsers would need more processor time than the server that is being measured.
"""

import asyncio
import base64
import json
import zlib
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from itertools import count
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.typing import Subprotocol

_PATIENCE_SECONDS = 120


class Viewer:
    def __init__(self, socket: ClientConnection, query: str) -> None:
        self.errors: list[str] = []
        self.message: dict[str, Any] = {}  # the server's latest
        self.parts: dict[str, Any] = {}
        self.columns: dict[str, list] = {}  # the record so far
        self._socket, self._query = socket, query
        self._page = self._feed = self._fragment = ""
        self._ids = count(1)

    @property
    def complete(self) -> bool:
        run = self.parts.get("run")
        return bool(run and run["ending"] and self.columns["iteration"][-1] == run["recorded"])

    async def open(self) -> None:
        await self._exchange(None)

    async def report(self, head: int, playing: bool) -> None:
        """Report as connection.js does, and take in the answer."""
        report: dict[str, Any] = {"id": next(self._ids), "head": head, "playing": playing}
        report["watched"] = head > 0
        report |= {"wanted": 2000 if playing else head, "speed": 1, "branches": 0, "commands": []}
        if self.parts:
            report |= {"run": self.message["run"], "parts": self.message["versions"]}
            report["until"] = self.columns["iteration"][-1]
        await self._exchange(report)

    async def _exchange(self, report: dict[str, Any] | None) -> None:
        request = BackMsg()
        state = request.rerun_script
        state.query_string, state.page_script_hash = self._query, self._page
        if report:
            state.fragment_id = self._fragment
            state.widget_states.widgets.add(
                id=self._feed, json_value=json.dumps({"report": report})
            )
        await self._socket.send(request.SerializeToString())
        async with asyncio.timeout(_PATIENCE_SECONDS):
            async for data in self._socket:
                assert isinstance(data, bytes)
                self._take(sent := ForwardMsg.FromString(data))
                answered = self.message and self.message["answers"] == (report and report["id"])
                if answered and sent.HasField("script_finished"):
                    return
        raise ConnectionError("The server closed the connection.")

    def _take(self, sent: ForwardMsg) -> None:
        element = sent.delta.new_element
        if sent.HasField("navigation"):
            self._page = sent.navigation.page_script_hash
        elif element.HasField("exception"):
            self.errors.append(element.exception.message)
        elif element.bidi_component.component_name == "nqea_feed":
            self._feed, self._fragment = element.bidi_component.id, sent.delta.fragment_id
            text = zlib.decompress(element.bidi_component.bytes)
            self.message = json.loads(text, object_hook=_array)
            if piece := self.message.get("piece"):
                self.parts |= self.message["parts"]
                for name, values in piece["columns"].items():
                    self.columns.setdefault(name, [])[piece["since"] + 1 :] = values


def _array(value: dict[str, Any]) -> Any:
    if "bdata" not in value:
        return value
    shape = [int(side) for side in value["shape"].split(",")]
    array = np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"]).reshape(shape)
    return array.tolist() if array.ndim == 1 else array


@asynccontextmanager
async def open_tab(url: str, query: str = "") -> AsyncIterator[Viewer]:
    address = url.replace("http", "ws", 1) + "/_stcore/stream"
    protocols = [Subprotocol("streamlit")]
    async with connect(address, subprotocols=protocols, max_size=None, proxy=None) as socket:
        viewer = Viewer(socket, query)
        await viewer.open()
        yield viewer

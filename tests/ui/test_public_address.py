"""Serving a room asks no outside host for the machine's public address."""

import runpy
import sys

from streamlit import config, net_util
from streamlit.web import bootstrap
from streamlit.web.server.server_util import is_url_from_allowed_origins

from nqea.cli.commands import app


def test_the_public_address_is_not_looked_up(monkeypatch, capsys):
    """The lookups and the server are stand-ins, so nothing is sent and nothing listens."""

    def serve(*_, **__):
        bootstrap._print_url(False)
        assert not is_url_from_allowed_origins("http://elsewhere.invalid")

    lookups, usual = [], config.get_option
    options = {"server.address": "0.0.0.0", "server.headless": True}
    monkeypatch.setattr(config, "get_option", lambda name: options.get(name, usual(name)))
    monkeypatch.setattr(net_util, "get_external_ip", lambda: lookups.append("asked"))
    monkeypatch.setattr(net_util, "get_internal_ip", lambda: "teacher.invalid")
    monkeypatch.setattr(runpy, "run_module", serve)
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(app, "_check_free", lambda *_: None)
    monkeypatch.setattr(app, "set_limits", lambda *_: [])
    app.command(address="0.0.0.0", browser=False)
    assert "Network URL: http://teacher.invalid" in capsys.readouterr().out
    assert not lookups

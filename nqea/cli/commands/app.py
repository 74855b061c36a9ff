"""``nqea app``."""

import socket
from typing import Annotated

import typer

from nqea.errors import InputError
from nqea.paths import APP_ROOT


def command(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help="The port.", show_default="the first free from 8501"),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    address: Annotated[
        str, typer.Option(help="Where to listen. The app has no login: see docs/classroom.md.")
    ] = "127.0.0.1",
) -> None:
    """Start NQEA Lab."""
    _check_free(address, port or 0)

    from streamlit.web import cli as streamlit

    from nqea.ui.background import warm_up

    flags = [f"--server.address={address}"]
    if port is not None:
        flags.append(f"--server.port={port}")
    if not browser:
        flags.append("--server.headless=true")
    warm_up()
    # Streamlit reads the theme and the other settings from .streamlit/ beside app.py.
    streamlit.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")


def _check_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        cause = (error.strerror or str(error)).split(" (while")[0]
        place = f"{address}, port {port}" if port else address
        raise InputError(f"Cannot listen on {place}: {cause}.") from error

"""``nqea app``."""

import gc
import ipaddress
import os
import runpy
import socket
import sys
from typing import Annotated

import typer

from nqea.errors import InputError
from nqea.instances.limits import LIMITS, MAX_ITEMS, MB
from nqea.paths import APP_ROOT

# The limits of a server that other people can reach.
_SHARED_ITEMS, _SHARED_MEMORY_MB, _SHARED_UPLOAD_MB = 2000, 2000, 20
_ITEMS_OF_THE_PAPER_PAGE = 1000
_OBJECTS_A_COLLECTION = 20_000  # at Python's usual, every page's run has garbage collected often


def command(
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help="The port.", show_default="the first free from 8501"),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    address: Annotated[
        str, typer.Option(help="Where to listen. The app has no login: see docs/classroom.md.")
    ] = "127.0.0.1",
    max_items: Annotated[
        int | None,
        typer.Option(
            min=_ITEMS_OF_THE_PAPER_PAGE,
            max=MAX_ITEMS,
            help="The most items in an instance.",
            show_default=f"{MAX_ITEMS:,}, or {_SHARED_ITEMS:,} when serving others",
        ),
    ] = None,
    max_memory: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="MB",
            help="Refuse an instance, a set or a download that would take more memory than this.",
            show_default=f"none, or {_SHARED_MEMORY_MB:,} when serving others",
        ),
    ] = None,
) -> None:
    """Start NQEA Lab."""
    _check_free(address, port or 0)
    gc.set_threshold(_OBJECTS_A_COLLECTION)

    from nqea.ui import precompile

    precompile.start()  # before the imports below, which take seconds at the first start

    from nqea.ui.background import warm_up
    from nqea.ui.insides import skip_the_public_address

    flags = [f"--server.address={address}", *set_limits(address, max_items, max_memory)]
    if port is not None:
        flags.append(f"--server.port={port}")
    if not browser:
        flags.append("--server.headless=true")
    warm_up()
    skip_the_public_address()
    # Streamlit reads the theme and the other settings from .streamlit/ beside app.py.
    sys.argv = ["streamlit", "run", str(APP_ROOT / "app.py"), *flags]
    runpy.run_module("streamlit", run_name="__main__")


def set_limits(address: str, items: int | None, memory_mb: int | None) -> list[str]:
    """Set this process's limits, and return Streamlit's flags for those that it enforces."""
    flags = []
    if _serves_others(address):
        items, memory_mb = items or _SHARED_ITEMS, memory_mb or _SHARED_MEMORY_MB
        upload = os.environ.get("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", _SHARED_UPLOAD_MB)
        flags.append(f"--server.maxUploadSize={upload}")
        typer.echo(
            f"Serving others: up to {items:,} items, {upload} MB a file and {memory_mb:,} MB of "
            "memory. See --max-items and --max-memory."
        )
    LIMITS.items, LIMITS.memory_bytes = items or MAX_ITEMS, memory_mb and memory_mb * MB
    return flags


def _serves_others(address: str) -> bool:
    try:
        return not ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address.lower() != "localhost"


def _check_free(address: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        cause = (error.strerror or str(error)).split(" (while")[0]
        place = f"{address}, port {port}" if port else address
        raise InputError(f"Cannot listen on {place}: {cause}.") from error

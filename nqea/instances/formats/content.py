"""From a file's bytes to its text: size limits, gzip and encodings."""

import codecs
import gzip
import io
import zlib

from nqea.errors import InstanceError

MAX_UPLOAD_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20


def check_unpacked(size: int, limit: int = MAX_UNPACKED_BYTES) -> None:
    if size > limit:
        raise InstanceError(f"The content is over the limit of {limit >> 20} MB, once unpacked.")


def unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        # Measured before it is kept, so that a small file cannot fill the memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            check_unpacked(stream.seek(MAX_UNPACKED_BYTES + 1), MAX_UNPACKED_BYTES)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InstanceError(f"The gzip file is damaged or cut short ({error}).") from error


def decoded(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, with \\n line ends, and a note if its encoding was a guess."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    text = data.decode(encoding or "utf-8-sig", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n"), []

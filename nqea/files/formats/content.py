"""From a file's bytes to its text: size limits, gzip, wrong kinds of file, and encodings."""

import codecs
import gzip
import io
import re
import zlib
from typing import Any

from nqea.errors import InstanceError
from nqea.files.formats.code_pages import guess_code_page
from nqea.files.formats.draft import ChoiceError
from nqea.files.formats.lines import quoted
from nqea.instances.limits import LIMITS, MB, check_memory

EXPECTED = "a table, a workbook, JSON, or a knapsack or a graph as text"
_MARKS = {  # UTF-32 first, as its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_OTHER_KINDS = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"\xfd7zXZ": "an xz archive (unpack it first)",
    b"7z\xbc\xaf": "a 7z archive (unpack it first)",
    b"\x1f\x8b": "gzipped twice (unpack it first)",
}
_WORD = re.compile(rb"[A-Za-z\x80-\xff][A-Za-z@\[-`{-~\x80-\xff]*")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_STRAY = re.compile("[\udc80-\udcff]")
_STRAY_IN_A_RUN = re.compile("[^\0-\x7f][\udc80-\udcff]|[\udc80-\udcff][^\0-\x7f]")
_FENCE = re.compile(r"\A\s*+```.*\n((?s:.*\n))```\s*\Z")
_BEST_PACKING = 100  # only content that repeats itself packs better


def in_python(loader: str) -> str:
    return (
        f"Load it in Python with {loader}, pass its arrays to nqea.Instance(profits, weights, "
        "capacity), and save that with nqea.write_instance."
    )


_FOREIGN = {
    rb"\x93NUMPY": f"NumPy's .npy file. {in_python('numpy.load')}",
    rb"MATLAB \d\.\d MAT-file": f"MATLAB's .mat file. {in_python('scipy.io.loadmat')}",
    rb"\d+\r?\n(c.*\n)*p .*\n(?!\s*[cendvx]\s)(?s:.)*?[\0-\x08\x80-\xff]": "a binary DIMACS graph. "
    "Turn it into text with bin2asc, from the DIMACS challenge, or take the graph's text file.",
}


def check_unpacked(size: int) -> None:
    if size > LIMITS.unpacked_bytes:
        raise InstanceError(f"The content is over the limit of {LIMITS.unpacked_bytes >> 20} MB.")


def check_packing(size: int, packed: int, spare: int) -> None:
    """A small file may unpack to ``spare`` bytes, and a larger one in proportion."""
    check_unpacked(size)
    if size > max(spare, _BEST_PACKING * packed):
        raise InstanceError(
            f"These {packed / 1000:,.0f} kB unpack to over {spare // MB} MB, far more than an "
            "instance of that size needs. If it is one, give it unpacked, or as CSV."
        )
    check_memory(2 * size, "this file")


def unpacked(data: bytes) -> bytes:
    check_unpacked(len(data))
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            content, spare = io.BytesIO(), LIMITS.unpacked_bytes // 5
            while block := stream.read(4 * MB):
                if not content.tell():
                    matrix = _matrix_bytes(block)
                if not block.removeprefix(codecs.BOM_UTF8).isascii():
                    spare = LIMITS.unpacked_bytes // 20  # as text, it takes up to 4 times as much
                check_packing(content.tell() + len(block), len(data), max(spare, matrix))
                content.write(block)
        return content.getvalue()
    except (OSError, EOFError, zlib.error) as error:
        raise InstanceError(f"The gzip file is damaged or cut short ({error}).") from error


def _matrix_bytes(start: bytes) -> int:
    """The size of a nearly empty matrix as wide as the first rows. Such a file packs very well."""
    rows = start.split(b"\n", 20)[:-1]
    widths = (row.count(separator) for row in rows for separator in (b" ", b",", b"\t"))
    width = max((each for each in widths if each <= LIMITS.items + 10), default=0)
    return 11 * width**2 // 10


def decoded(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, with \\n line ends, and a note if its encoding was a guess."""
    for signature, kind in _OTHER_KINDS.items():
        if data.startswith(signature):
            raise InstanceError(f"This is {kind}; expected {EXPECTED}.")
    for start, kind in _FOREIGN.items():
        if re.match(start, data[:20_000]):
            raise InstanceError(f"This is {kind}")
    notes: list[str] = []
    marked = _marked_encoding(data)
    if encoding and data.startswith(codecs.BOM_UTF8):
        marked = "utf-8"
    if encoding and marked and "utf" not in encoding.lower():
        notes.append(f"The text is marked as {marked}, so was not read as {encoding}.")
    if encoding := marked or encoding:
        text = _decode(data, encoding)
    else:
        _check_is_text(data[:4096].decode("latin-1"))
        text, notes = _guess(data.removeprefix(codecs.BOM_UTF8))
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if fenced := _FENCE.match(text):
        text = "\n" + fenced[1]
    return text, notes


def _marked_encoding(data: bytes) -> str | None:
    for marks, encoding in _MARKS.items():
        if data.startswith(marks):
            return encoding
    # Without its mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[:400:2], data[1:400:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) > 20 * low.count(0):
            return encoding
    return None


def _check_is_text(start: str) -> None:
    if len(_CONTROL.findall(start)) > 2 + len(start) / 20:
        raise InstanceError(f"This is a binary file; expected {EXPECTED}.")


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InstanceError(f"Line {line}: this is not {encoding} text ({error.reason}).") from None
    except (LookupError, ValueError):
        raise InstanceError(f"encoding is {encoding!r}; expected one such as cp1252.") from None


def _as_cp1252(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("nqea-cp1252", _as_cp1252)


def _guess(data: bytes) -> tuple[str, list[str]]:
    try:
        return data.decode(), []
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, error.start) + 1
    line = data.count(b"\n", 0, start) + 1
    mixed = data.decode(errors="surrogateescape")
    if not _STRAY_IN_A_RUN.search(mixed) and not _STRAY.sub("", mixed).isascii():
        text = data.decode(errors="nqea-cp1252")
        return text, [f"Line {line} is not UTF-8 like the rest, and was read as cp1252."]

    words = [w for w in dict.fromkeys(_WORD.findall(data, start, start + 2**20)) if not w.isascii()]
    encoding = guess_code_page(b" ".join(words[:2000]))
    if encoding is None:
        problem = f"Line {line} is not UTF-8, and its code page is unclear. Give the encoding."
        raise ChoiceError(problem, "encoding")
    example = quoted(words[0].decode(encoding, "replace"))
    return _decode(data, encoding), [
        f"The text is not UTF-8. It was read as {encoding}, which gives {example} on line {line}. "
        "If that is wrong, give the encoding."
    ]

"""Guess the Windows code page of a text that is not UTF-8.

A table may hold only a few words, too few for a detector alone. So the pages under which they do
not look like words are ruled out first, and the detector chooses among the rest.
"""

import re
from collections.abc import Iterator

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
}
# The accented letters of each language, as these pages differ in little else.
_ALPHABETS = {
    "cp1252": "àâæçéèêëîïôœùûüÿ äöüßé áéíñóúüªº áâãàçéêíóôõúªº àèéìíòóùú æøåäöé áðéíóúýþæö",
    "cp1250": "ąćęłńóśźż áäčďéěíĺľňóôŕřšťúůýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "âçğıi̇öşü",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
}
_SCRIPTS = {
    "cp1251": "[а-яёіїєґў]+",
    "cp1253": "[ά-ώΐ]+",
    "cp932": "[a-z々ぁ-ヿ一-鿿]+",
    "cp949": "[a-z가-힣]+",
    "gb18030": "[a-z一-鿿]+",
    "cp950": "[a-z一-鿿]+",
    "cp1255": "[א-יכלמנס-עפצ-ת]*[א-ת]",
    "cp1256": "[ء-يپچژکگ]+",
    "cp874": "[ก-ฮเ-ไ][ก-๎]*",
}
# These decode almost any bytes, so only their everyday characters count.
_CORES = {"gb18030": "gb2312", "cp949": "euc_kr", "cp932": "shift_jis", "cp950": "big5"}
_PUNCTUATION = re.compile(
    r"[\0-@\[-`{-\x7f\s€°µ№«»“”„‘’–—…©®™、。（），：]"
    r"|(?<=m)[²³]|(?<![^\W\d])[£¥§±×·½¼¾](?![^\W\d])|[¿¡](?=[A-Z])"  # letters, in other pages
)
_LATIN = re.compile(r"(?!.*[^a-z]{4}|[^a-z]{2,}$)[a-zªºß-öø-ž\u0307]+")


def guess_code_page(sample: bytes) -> str | None:
    """``sample`` holds the file's words that are not ASCII. None if no page makes words of them."""
    readings = dict(_readings(sample))
    for page, alphabets in _ALPHABETS.items():
        accents = {letter for letter in readings.get(page, "?").lower() if not "a" <= letter <= "z"}
        if any(accents <= set(f" {alphabet}") for alphabet in alphabets.split()):
            return page
    if "cp1252" in readings:  # names from several languages
        return "cp1252"
    if len(readings) < 2:
        return next(iter(readings), None)

    from charset_normalizer import from_bytes

    # Repeated, as the detector weighs languages only in a text of some length.
    longer = b" ".join([sample] * (1 + 200 // len(sample)))

    def coherence(page: str) -> float:
        match = from_bytes(longer, cp_isolation=[page], threshold=1).best()
        return 0 if match is None else match.coherence

    return max(readings, key=coherence)


def _readings(sample: bytes) -> Iterator[tuple[str, str]]:
    for page in CODE_PAGES:
        text = sample.decode(_CORES.get(page, page), "replace")
        words = [word for word in _PUNCTUATION.split(text) if not word.isascii()]
        odd = sum(not _is_word(word, page) for word in words)
        if odd <= len(words) // 10:
            yield page, " ".join(words)


def _is_word(word: str, page: str) -> bool:
    if page in _ALPHABETS:
        return bool(_LATIN.fullmatch(word.lower()))
    cased = page in _CORES or word.isupper() or word[1:] == word[1:].lower()
    return cased and bool(re.fullmatch(_SCRIPTS[page], word.lower()))

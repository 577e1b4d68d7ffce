"""Tells a word that somebody could have written from one that the wrong code page has garbled.

Statistics need a paragraph, and a log may have only one name outside ASCII. These rules of spelling work on one word.
"""

import re
import unicodedata
from itertools import groupby, pairwise

PLAUSIBLE = 0.0
ODD = 1.0
IMPOSSIBLE = 2.0

_ALPHABETS = {
    "Catalan and Italian": "àçèéìíïòóùú",
    "Croatian": "čćđšž",
    "Czech and Slovak": "áäčďéěíĺľňóôŕřšťúůýž",
    "Danish, Norwegian and Swedish": "åäæéèöøóòôü",
    "Dutch": "áäéèëíïóöúü",
    "Estonian and Finnish": "åäõöüšž",
    "French": "àâæçéèêëîïôœùûüÿ",
    "German": "äöüßé",
    "Hungarian": "áéíóöőúüű",
    "Icelandic and Faroese": "áæðéíóöøúýþ",
    "Latvian": "āčēģīķļņšūž",
    "Lithuanian": "ąčęėįšųūž",
    "Polish": "ąćęłńóśźż",
    "Portuguese": "áàâãçéêíóôõúü",
    "Romanian": "ăâîşţ",
    "Spanish": "áéíñóúü",
    "Turkish": "âçğıîöşûü",
}
"""The letters that each language adds to ASCII's."""
_ODD_LATIN = re.compile(r"^ð|[^-]þ$|ø[íá]|ì[b-df-hj-np-tv-z]|ñ(?:$|sk|cz)|^è[aeio]|iæ$|œ(?:$|[cmw])")
"""What Windows-1252 makes of Czech, Polish, Croatian and Turkish, and no Western language writes."""
_RUN_OF_ACCENTS = re.compile(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{2,}$")
_ODD_IN_SCRIPT = {
    "CYRILLIC": re.compile(r"^[ъыь]|^[^аеёиоуыэюяіїєър]{3,}$|[аеёиоуыэюяй][ъыь]|[ђјљњћџѓќѕ].*[йщъыьэюяёіїє]"),
    "GREEK": re.compile(r"ς.|^[^άέήίόύώΐΰ]{4,}$|[άέήίόύώ].*[άέήίόύώ]|[^αεηιουωάέήίόύώνς]$"),
    "HEBREW": re.compile(r"[ךםןףץ].|[כמנצ]$"),
}
_USUAL_SIGNS = re.compile(r"[‘’‚“”„«»‹›–—…·•´€°®™\xa0\xad]|^[¡¿]+|^[µ¼½¾]|(?<=m)[²³]|(?<![a-z]{2})[ºª](?![a-z])", re.I)
"""The signs that may touch a letter."""
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA", "HALFWIDTH", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH")
_SIGN = "sign"
_ASCII_SIGN = "ASCII sign"


def oddness(word: str) -> float:
    """Judge a word, which may have signs in it, as PLAUSIBLE, ODD or IMPOSSIBLE."""
    if any(unicodedata.category(character) in ("Cc", "Cn", "Co") or character == "\ufffd" for character in word):
        return IMPOSSIBLE
    parts = _USUAL_SIGNS.sub(" ", word).split()
    worst = max(map(_oddness_of_part, parts), default=PLAUSIBLE)
    return max(worst, ODD) if _has_touching_signs(word) else worst


def _has_touching_signs(word: str) -> bool:
    """Say whether two different signs from outside ASCII stand side by side."""
    for before, character in pairwise(word.replace("\xa0", " ")):
        if before != character and _script(before) == _SIGN and _script(character) == _SIGN:
            return True
    return False


def _script(character: str) -> str:
    if character.isascii():
        return "LATIN" if character.isalpha() else _ASCII_SIGN
    script, _, _ = unicodedata.name(character, "").partition(" ")
    if script in _EAST_ASIAN or "\u3000" <= character <= "\u303f":
        return "CJK"
    return script if script in ("LATIN", *_ODD_IN_SCRIPT) and character.isalpha() else _SIGN


def _oddness_of_part(part: str) -> float:
    runs = [(script, "".join(letters)) for script, letters in groupby(part, _script)]
    scripts = {script for script, _ in runs} - {_ASCII_SIGN}
    worst = max(_oddness_of_run(script, letters) for script, letters in runs)
    if len(scripts) < 2:
        return worst
    # Japanese and Chinese have no blank beside a Latin word. But a lone character there has swallowed a letter.
    is_east_asian_text = any(script == "CJK" and len(letters) > 1 for script, letters in runs)
    return worst if is_east_asian_text else max(worst, ODD)


def _oddness_of_run(script: str, letters: str) -> float:
    if letters.isascii() or script in ("CJK", _SIGN):
        return PLAUSIBLE
    if script == "LATIN" and _RUN_OF_ACCENTS.search(letters):
        return IMPOSSIBLE
    if _has_odd_capitals(letters):
        return ODD
    lower = letters.replace("İ", "i").lower()
    if script == "LATIN":
        added = {letter for letter in lower if not letter.isascii()}
        is_in_an_alphabet = any(added <= set(alphabet) for alphabet in _ALPHABETS.values())
        return PLAUSIBLE if is_in_an_alphabet and not _ODD_LATIN.search(lower) else ODD
    return ODD if _ODD_IN_SCRIPT[script].search(lower) else PLAUSIBLE


def _has_odd_capitals(letters: str) -> bool:
    """Say whether a capital outside ASCII follows a small letter, or capitals give way to small letters mid-word."""
    letters = re.sub("[Øß]", "", letters)  # One is a zero in calls, and the other has no capital.
    for position in range(1, len(letters)):
        before = letters[position - 1]
        letter = letters[position]
        if before.isascii() and letter.isascii():
            continue
        if before.islower() and letter.isupper():
            return True
        if position > 1 and letters[:position].isupper() and letter.islower():
            return True
    return False

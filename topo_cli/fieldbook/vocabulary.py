"""Every spelling of every key, header and choice: the one place for names."""

import re
import unicodedata
from functools import cache

WORDS: dict[str, str] = {}


def fold(text: str) -> str:
    return re.sub(r"[^a-z0-9+]", "", unicodedata.normalize("NFKD", text).lower())


@cache
def spellings(word: str) -> frozenset[str]:
    return frozenset(map(fold, [word, *WORDS.get(word, "").split(",")])) - {""}

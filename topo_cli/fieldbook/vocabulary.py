"""Which of our words a key, a header or a choice means, however it is spelled."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from topo_cli.fieldbook.words import WORDS

_SYMBOLS = str.maketrans(
    {
        "Σ": " sum ",
        "∑": " sum ",
        "σ": " sigma ",
        "Δ": " delta ",
        "∆": " delta ",
        "∠": " angle ",
        "∡": " angle ",
    }
    | dict.fromkeys("−–—", "-")
    | {"#": " no "}
)
_TOKEN = re.compile(r"[^\W_]+|[+-](?=\W*$)")
_JOINERS = {"de", "del", "la", "el", "of", "the"}
_FILLERS = ("medido", "medida", "measured", "observado", "observada", "observed", "leido", "campo", "field")


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[str, ...]:
    """The words of a name with no case, accents or punctuation. A final + or - is a word."""
    if not text.isascii() or "#" in text:
        spelled = unicodedata.normalize("NFKD", re.sub(r"\b[Nn]\.?°", "no", text).translate(_SYMBOLS))
        text = "".join(letter for letter in spelled if not unicodedata.combining(letter))
    words = _TOKEN.findall(text.lower())
    return tuple(
        word for index, word in enumerate(words) if word not in _JOINERS or index in (0, len(words) - 1)
    )


def fold(text: str) -> str:
    return "".join(tokens(text))


@cache
def phrases(word: str) -> tuple[str, ...]:
    return (word, *filter(None, WORDS.get(word, "").split(", ")))


@cache
def spellings(word: str) -> frozenset[str]:
    return frozenset(map(fold, phrases(word)))


def meant(text: str, words: Iterable[str]) -> str | None:
    """The first of `words` that the text spells, or else the only one that it abbreviates."""
    words = tuple(words)
    if text in words:
        return text
    written = tokens(text)
    essential = tuple(token for token in written if not _is_filler(token))
    for attempt in dict.fromkeys(filter(None, (written, essential))):
        folded = "".join(attempt)
        if exact := next((word for word in words if folded in spellings(word)), None):
            return exact
        dotted = "." in text
        short = {w for w in words if any(_abbreviates(attempt, tokens(p), dotted) for p in phrases(w))}
        if len(short) == 1:
            return short.pop()
    return None


def _is_filler(token: str) -> bool:
    return len(token) >= 3 and any(filler.startswith(token) for filler in _FILLERS)


def _abbreviates(short: tuple[str, ...], full: tuple[str, ...], dotted: bool) -> bool:
    """A word that only lacks its last letter or two, and has no stop, is a misspelling."""
    return (
        len(short) == len(full)
        and max(map(len, short)) >= 3
        and all(
            whole.startswith(part) and (dotted or len(whole) - len(part) not in (1, 2))
            for part, whole in zip(short, full, strict=True)
        )
    )


def nearest(text: str, words: Iterable[str], likeness: float = 0.0) -> tuple[str, str] | None:
    """The word most like the text, and the spelling of it that is, if it is like enough."""
    from difflib import SequenceMatcher

    folded = fold(text)[:80]
    scored = (
        (SequenceMatcher(None, folded, fold(phrase)).ratio(), word, phrase)
        for word in words
        for phrase in phrases(word)
        if len(phrase) > 3 or phrase == word
    )
    score, word, phrase = max(scored, key=lambda entry: entry[0], default=(-1.0, "", ""))
    return (word, phrase) if score >= likeness else None

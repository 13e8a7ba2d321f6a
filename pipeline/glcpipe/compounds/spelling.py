"""Which differences between two ways of writing a name do not matter."""

import re
import unicodedata

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("‐‑‒–—−", "-"),
        **dict.fromkeys("′’`´", "'"),
        "α": "alpha",
        "β": "beta",
        "γ": "gamma",
        "δ": "delta",
        "ε": "epsilon",
        "±": "+/-",
    }
)
PUNCTUATION = " -_,.()[]{}"
_BETWEEN_DIGITS = re.compile(rf"(?<=\d)[{re.escape(PUNCTUATION)}]+(?=\d)")
_UNPUNCTUATED = str.maketrans("", "", PUNCTUATION)
_CAS = re.compile(r"(?:cas[ :#]*)?0*(\d{2,7})-(\d\d)-(\d)|0*(\d{2,7})(\d\d)(\d)", re.IGNORECASE)


def tidy(name: str) -> str:
    """Plain signs and single spaces."""
    return " ".join(unicodedata.normalize("NFKC", name.translate(_SIGNS)).split())


def key(name: str) -> str:
    """Equal for names that differ only in case, spaces and punctuation.

    >>> key("2 Pentanone") == key("2-pentanone"), key("PEG 1.5k") == key("PEG 15k")
    (True, False)
    """
    text = tidy(name).casefold().replace("(-)", "(minus)")
    return _BETWEEN_DIGITS.sub(";", text).translate(_UNPUNCTUATED)


def as_cas(text: str) -> str:
    """The CAS number that the text is, or nothing if its form or check digit is wrong."""
    match = _CAS.fullmatch(tidy(text))
    if not match:
        return ""
    *body, check = filter(None, match.groups())
    digits = reversed("".join(body))
    total = sum(position * int(digit) for position, digit in enumerate(digits, 1))
    return "-".join([*body, check]) if total % 10 == int(check) else ""

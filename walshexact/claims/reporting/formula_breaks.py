"""Where a formula in LaTeX may go on in a new line."""

import re
from itertools import pairwise

# From the best place to the worst. A line ends with a comma or a colon, and starts with a sign.
_BREAKS = [
    re.compile(pattern)
    for pattern in (
        r"(?<=: \\quad )",
        r"(?=\\quad \\(?:Rightarrow|Leftrightarrow))",
        r"(?<=, \\;\\; )",
        r"(?<= )(?<!\\quad )(?=[=<>] |\\(?:leq|geq|neq|Rightarrow) )",
        r"(?<=[^=<>q] )(?=[-+] )",
        r"(?<=\\, )(?=\\(?:left|prod|sum|exp))",
    )
]
_BRACKET = re.compile(r"\\left.|\\right.|[(){}]")


def parts(latex: str) -> list[str]:
    r"""The formula cut at its loosest signs outside all brackets, or else whole.

    >>> parts(r"a = (b + c) + d"), parts("= (b + c) + d")
    (['a ', '= (b + c) + d'], ['= (b + c) ', '+ d'])
    """
    for pattern in _BREAKS:
        places = (match.start() for match in pattern.finditer(latex))
        if cuts := [at for at in places if 0 < at < len(latex) and is_balanced(latex[:at])]:
            return [latex[start:end] for start, end in pairwise([0, *cuts, len(latex)])]
    return [latex]


def is_balanced(latex: str) -> bool:
    brackets = _BRACKET.findall(latex)
    return 2 * sum(b in "({" or b.startswith(r"\left") for b in brackets) == len(brackets)

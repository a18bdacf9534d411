"""The parser of typed expressions. It builds a tree, and never evaluates Python."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from walshexact import limits
from walshexact.arithmetic.budget import check_budget
from walshexact.errors import InputError, LimitError
from walshexact.expressions import tree
from walshexact.expressions.functions import CONSTANTS, FUNCTIONS
from walshexact.expressions.tokens import (
    KEYWORDS,
    VARIABLES,
    Token,
    decimal_value,
    quoted,
    tokenize,
)
from walshexact.expressions.tree import Node

# A condition chooses between the value where it holds and the value where it does not.
Condition = Callable[[Node, Node], Node]

# Whether each comparison holds where left − right is negative, zero and positive.
_COMPARISONS = {
    "<": (True, False, False),
    "<=": (True, True, False),
    "==": (False, True, False),
    ">": (False, False, True),
    ">=": (False, True, True),
}


def parse(text: str) -> Node:
    """The tree of a typed expression in x.

    >>> parse("2x + 1") is parse("1 + x·2")
    True
    """
    parser = _Parser(tokenize(text))
    try:
        node = parser.sum()
    except RecursionError:
        raise LimitError("the expression is nested past the limit of Python's stack") from None
    parser.expect("")
    return node


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.position = 0
        self.depth = 0
        self.inside_bars = False
        if {token.text for token in tokens} >= set(VARIABLES):
            raise InputError("both x and t occur: use one of them as the variable")

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def accept(self, *texts: str) -> str | None:
        if self.next.text not in texts:
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def expect(self, text: str) -> None:
        if self.accept(text) is None:
            raise self.unexpected(quoted(text) if text else "an operator")

    def unexpected(self, wanted: str) -> InputError:
        if self.next.text == "," and self.position:
            before, after = self.tokens[self.position - 1], self.tokens[self.position + 1]
            if before.kind == after.kind == "number":
                a, b = before.text[-20:], after.text[:20]
                whole = f", or {a}{b} with no separator" if len(b) == 3 else ""
                return InputError(f"{a},{b} is ambiguous: write {a}.{b} with a point{whole}")
        found = quoted(self.next.text) if self.next.text else "the end"
        return InputError(f"syntax error: expected {wanted} but found {found}")

    def source(self, start: int, end: int) -> str:
        return "".join(token.text for token in self.tokens[start:end])[:40]

    @contextmanager
    def nested(self, *, bars: bool | None = None) -> Iterator[None]:
        if self.depth >= limits.NESTING:
            raise LimitError(f"the expression is nested past the limit of {limits.NESTING} levels")
        outside = self.inside_bars
        self.depth, self.inside_bars = self.depth + 1, outside if bars is None else bars
        try:
            yield
        finally:
            self.depth, self.inside_bars = self.depth - 1, outside

    def at_factor(self) -> bool:
        """Whether the next token starts a factor that needs no * before it. A number does not."""
        if self.next.kind == "name":
            return self.next.text not in KEYWORDS[1:]
        return self.next.text == "(" or (self.next.text == "|" and not self.inside_bars)

    def sum(self) -> Node:
        terms = [self.product()]
        while sign := self.accept("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        return tree.add(*terms)

    def product(self) -> Node:
        check_budget()
        start = self.position
        factors = [self.signed_power()]
        while True:
            if self.accept("/"):
                slash = self.position - 1
                factors.append(tree.ONE / self.signed_power())
                if self.at_factor():
                    top, bottom = self.source(start, slash), self.source(slash + 1, self.position)
                    raise self.ambiguous(f"{top}/", bottom)
            elif self.accept("*") or self.at_factor():
                factors.append(self.signed_power())
            else:
                return tree.multiply(*factors)

    def ambiguous(self, operator: str, operand: str) -> InputError:
        """The error for `1/2x`, `e^2x` and `sin 2x`, where the next factor may belong inside."""
        start = self.position
        self.signed_power()
        factor = self.source(start, self.position)
        return InputError(
            f"{operator}{operand}{factor} is ambiguous: "
            f"write ({operator}{operand})*{factor} or {operator.strip()}({operand}*{factor})"
        )

    def signed_power(self) -> Node:
        negative = False
        while sign := self.accept("+", "-"):
            negative ^= sign == "-"
        start = self.position
        node = self.atom()
        if self.accept("^"):
            caret = self.position
            with self.nested():
                exponent = self.signed_power()
            if node.is_constant and exponent.is_constant and self.exponent_runs_on(node):
                raise self.ambiguous(self.source(start, caret), self.source(caret, self.position))
            node = tree.power(node, exponent)
        return -node if negative else node

    def exponent_runs_on(self, base: Node) -> bool:
        """Whether the next factor may belong to the exponent, as in e^2x and e^-2(x+1)."""
        if self.next.after_space or self.tokens[self.position - 1].text == ")":
            return False
        if self.next.text == "(":
            return base.number is None
        return self.next.text in (*VARIABLES, *CONSTANTS)

    def atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            self.position += 1
            return tree.number(decimal_value(token.text))
        if self.accept(*VARIABLES):
            return tree.X
        if self.accept(*CONSTANTS):
            return CONSTANTS[token.text]
        if self.accept("piecewise"):
            return self.piecewise()
        if token.text in FUNCTIONS:
            self.position += 1
            return self.call(token.text)
        if self.accept("(", "|") is None:
            raise self.unexpected("a number, x or a function")
        with self.nested(bars=token.text == "|"):
            node = self.sum()
        self.expect(")" if token.text == "(" else "|")
        if token.text == "(":
            return node
        may_open = self.next.text != "|" and self.at_factor()
        if may_open and any(later.text == "|" for later in self.tokens[self.position :]):
            raise InputError("these bars can be paired in two ways: write abs(…) or a *")
        return FUNCTIONS["abs"][2](node)

    def call(self, name: str) -> Node:
        fewest, most, build = FUNCTIONS[name]
        exponent = tree.ONE
        with self.nested():
            if self.accept("^"):
                exponent = self.atom() if self.next.text != "-" else tree.ZERO
                if exponent.number is None or exponent.number <= 0:
                    raise InputError(
                        f"this power of {name} is ambiguous: write {name}(x)^-1, "
                        "or name the inverse function, as in asin(x)"
                    )
            if not self.accept("("):
                arguments = [self.bare_argument(name)]
            else:
                self.inside_bars = False
                arguments = [self.sum()]
                while len(arguments) != most and self.accept(","):
                    arguments.append(self.sum())
                self.expect(")")
        if len(arguments) < fewest:
            raise InputError(f"{name} takes at least {fewest} arguments")
        return tree.power(build(*arguments), exponent)

    def bare_argument(self, name: str) -> Node:
        """The argument in `sin x` or `√2`, which has no brackets."""
        start = self.position
        argument = self.signed_power()
        if self.at_factor() and self.next.text not in FUNCTIONS:
            raise self.ambiguous(f"{name} ", self.source(start, self.position))
        goes_on = (
            self.next.text in ("*", "/") and self.tokens[self.position + 1].text not in FUNCTIONS
        )
        if goes_on and name not in ("sqrt", "cbrt"):
            typed = self.source(start, self.position + 2)
            raise InputError(f"{name} {typed} is ambiguous: put the argument of {name} in brackets")
        return argument

    def piecewise(self) -> Node:
        """piecewise((value, condition), …, value), where the first condition that holds wins."""
        cases: list[tuple[Node, Condition]] = []
        result = tree.UNDEFINED
        self.expect("(")
        with self.nested(bars=False):
            while self.at_pair():
                self.expect("(")
                value = self.sum()
                self.expect(",")
                cases.append((value, self.condition()))
                self.expect(")")
                if not self.accept(","):
                    break
            else:
                result = self.sum()
        if not cases:
            raise InputError("syntax error: write piecewise((value, condition), …, otherwise)")
        self.expect(")")
        for value, condition in reversed(cases):
            result = condition(value, result)
        return result

    def at_pair(self) -> bool:
        """Whether a bracket opens here that holds a comma of its own."""
        depth = 0
        for token in self.tokens[self.position :]:
            depth += {"(": 1, ")": -1}.get(token.text, 0)
            if depth <= 0 or (depth == 1 and token.text == ","):
                return depth == 1
        return False

    def condition(self) -> Condition:
        alternatives = [self.comparisons()]
        while joint := self.accept("and", "or"):
            if joint == "or":
                alternatives.append([])
            alternatives[-1] += self.comparisons()

        def choose(then: Node, otherwise: Node) -> Node:
            for comparisons in alternatives:
                value = then
                for switch, holds in reversed(comparisons):
                    value = tree.branch(switch, *(value if yes else otherwise for yes in holds))
                otherwise = value
            return otherwise

        return choose

    def comparisons(self) -> list[tuple[Node, tuple[bool, ...]]]:
        """A chain such as 0 <= x < 1/2; `true` is the empty chain."""
        if self.accept("true", "otherwise"):
            return []
        chain: list[tuple[Node, tuple[bool, ...]]] = []
        left = self.sum()
        while sign := self.accept(*_COMPARISONS):
            right = self.sum()
            chain.append((left - right, _COMPARISONS[sign]))
            left = right
        if not chain:
            raise self.unexpected("a comparison")
        return chain

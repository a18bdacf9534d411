"""The parser of typed expressions. It builds a tree, and never evaluates Python."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from walshexact import limits
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.counts import counted
from walshexact.arithmetic.exact import decimal_value
from walshexact.exceptions import InputError, LimitError
from walshexact.expressions import conditions, tree, waves
from walshexact.expressions.conditions import COMPARISONS
from walshexact.expressions.functions import CONSTANTS, SPELT_CONSTANTS
from walshexact.expressions.languages import ANY, L, Language
from walshexact.expressions.list_functions import WITH_LISTS, Item, single
from walshexact.expressions.meanings import Origin, meaning, quotient_for, remainder_for
from walshexact.expressions.names import CALLABLE, KEYWORDS, OWN, VARIABLE
from walshexact.expressions.syntax import Call, Division, Group, Power, Span, Syntax
from walshexact.expressions.tokens import Token, excerpt, quoted, tokenize
from walshexact.expressions.tree import Node

_VALUES = CONSTANTS | SPELT_CONSTANTS | {VARIABLE: tree.X}
_VALUES |= {"true": tree.ONE, "otherwise": tree.ONE, "false": tree.ZERO}
_ARITHMETIC = ("+", "-", "*", "/", "^", "%")


def parse(text: str) -> Node:
    """The tree of one of our own expressions in x. Users' text goes through `reading.read`.

    >>> parse("2x + 1") is parse("1 + x·2")
    True
    """
    return Parser(text).expression()


class Parser:
    """Reads one text, and records in `syntax` what `doubts` needs to know of it.

    From the loosest to the tightest: conditional, logic, sum, product, signed_power, atom.
    """

    def __init__(
        self,
        text: str,
        variable: str | None = None,
        *,
        languages: Language = ANY,
        own: Collection[str] = (),
        base_always_last: bool = False,
    ) -> None:
        self.tokens = tokenize(text, variable, own)
        self.syntax = Syntax(text, variable, self.tokens, languages)
        self.languages = languages
        self.base_always_last = base_always_last
        self.position = 0
        self.depth = 0
        self.inside_bars = False
        self.last_bar = max((i for i, t in enumerate(self.tokens) if t.text == "|"), default=-1)
        self.closing, self.with_comma = _brackets(self.tokens)
        self.sums: set[tuple[int, int]] = set()
        if len({token.typed.lower() for token in self.tokens if token.text == VARIABLE}) > 1:
            raise InputError("both x and t occur: use one of them as the variable")

    def expression(self) -> Node:
        try:
            node = self.conditional()
        except RecursionError:
            raise LimitError("the expression is nested past the limit of Python's stack") from None
        self.expect("")
        return node

    def own_name(self) -> Node:
        """The value of the user's own name, which is the next token."""
        raise self.unexpected("a known name")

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
        before, after = self.syntax[self.position - 1], self.syntax[self.position + 1]
        if self.next.text == "," and (before.text + after.text).isdigit() and not after.after_space:
            a, b = before.text[-20:], after.text[:20]
            if a and b:
                whole = f", or {a}{b} with no separator" if len(b) == 3 else ""
                return InputError(f"{a},{b} is ambiguous: write {a}.{b} with a point{whole}")
        if before.kind == self.next.kind == "number":
            return InputError(
                f"syntax error in {self.source(self.position - 1, self.position + 1)}: write an "
                "operator between two numbers, as in 1 + 1/2, or a comma between cell values"
            )
        found = quoted(excerpt([self.next], 0, 1)) if self.next.text else "the end"
        return InputError(f"syntax error: expected {wanted} but found {found}")

    def source(self, start: int, end: int) -> str:
        return self.syntax.typed(start, end)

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

    def recorded(self, start: int, node: Node) -> Node:
        self.syntax.values.append(Span(start, self.position, node))
        return node

    def at_factor(self) -> bool:
        """Whether the next token starts a factor that needs no * before it. A number does not."""
        if self.next.kind == "name":
            return self.next.text not in KEYWORDS and not self.at_infix_mod()
        return self.next.text == "(" or (self.next.text == "|" and not self.inside_bars)

    def at_infix_mod(self) -> bool:
        return self.next.text == "mod" and self.position + 1 not in self.with_comma

    def conditional(self) -> Node:
        """c ? a : b, a if c else b, if c then a else b, and R's if (c) a else b."""
        start, cases = self.position, []
        while True:
            if self.next.text == "if" and self.position + 1 not in self.with_comma:
                self.position += 1
                has_then = any(token.text == "then" for token in self.tokens[self.position :])
                with self.nested():
                    condition = self.logic() if has_then else self.atom()
                    self.accept("then")
                    cases.append((self.conditional(), condition))
                self.expect("else")
                continue
            node = self.logic()
            if self.accept("?"):
                with self.nested():
                    cases.append((self.conditional(), node))
                self.expect(":")
            elif self.accept("if"):
                cases.append((node, self.logic()))
                self.expect("else")
            else:
                return self.recorded(start, conditions.first_that_holds(cases, node))

    def logic(self) -> Node:
        """Chains of comparisons such as 0 <= x < 1/2, joined by not, and, or."""
        first, alternatives, left_first = self.position, list[list[Node]]([[]]), False
        while True:
            negations = 0
            while self.accept("not"):
                negations += 1
            start, chain = self.position, []
            node = self.infinity() or self.sum()
            while sign := self.accept(*COMPARISONS):
                right = self.infinity() or self.sum()
                chain.append(_compared(node, sign, right))
                node = right
            if chain:
                node = conditions.every(*chain)
                self.syntax.tests.append(Span(start, self.position, node))
                self.syntax.chains.extend(self.syntax.tests[-1:] * (len(chain) > 1))
            elif isinstance(node, int):
                raise InputError(
                    f"{quoted(self.source(start, self.position))} is not a real number"
                )
            for _ in range(negations):
                node = conditions.negation(node)
            if start == first and self.next.text not in ("and", "or"):
                return node
            if not conditions.is_condition(node):
                raise InputError(
                    f"syntax error: and, or, & and | join comparisons, and "
                    f"{self.source(start, self.position)} is none"
                )
            alternatives[-1].append(node)
            if self.next.text == "or":
                left_first |= self.next.typed == "||" or self.languages in L.PYTHON
                alternatives.append([])
            if not self.accept("and", "or"):
                # Release 0.1.0 tried the last alternative first, and its texts may rely on that.
                ordered = alternatives if left_first else alternatives[::-1]
                return conditions.some(*(conditions.every(*parts) for parts in ordered))

    def infinity(self) -> int:
        """±1 if ±∞ comes next, which only a comparison can take, and otherwise 0."""
        is_signed = self.next.text in ("+", "-")
        if self.syntax[self.position + is_signed].text != "inf":
            return 0
        self.position += 1 + is_signed
        return -1 if is_signed and self.tokens[self.position - 2].text == "-" else 1

    def sum(self) -> Node:
        start, terms = self.position, [self.product()]
        while sign := self.accept("+", "-"):
            terms.append(self.product() if sign == "+" else -self.product())
        if len(terms) > 1:
            self.sums.add((start, self.position))
        return tree.add(*terms)

    def product(self) -> Node:
        start, factors = self.position, list[Node]()
        # The last factor waits, since R's %% and Julia's // bind more tightly than * and /.
        last, divides = self.signed_power(), False
        while True:
            place, sign = self.position, self.next
            is_tight = sign.text in ("%%", "%/%") or (
                sign.text == "//" and self.languages in L.JULIA
            )
            if not is_tight:
                factors.append(tree.ONE / last if divides else last)
            if self.accept("*") or self.at_factor():
                last, divides = self.signed_power(), False
                continue
            if self.at_infix_mod():
                return self.infix_mod(start, tree.multiply(*factors))
            if not self.accept("/", "//", "%", "%%", "%/%"):
                return self.recorded(start, conditions.switched_product(factors))
            right, left = self.signed_power(), None
            if self.at_factor() and not self.divisor_ends():
                top = self.source(start, place)
                raise self.ambiguous(top + sign.text, self.source(place + 1, self.position))
            if is_tight:
                last = _tightly_divided(last, sign.text, right)
            elif sign.text == "/" and not (sign.typed == "÷" and self.languages in L.JULIA):
                last, divides = right, True
            else:
                left, factors, divides = tree.multiply(*factors), [], False
                if sign.text == "%":
                    last = remainder_for(self.languages)(left, right)
                else:
                    last = quotient_for(sign.typed, self.languages, left, right)
            self.syntax.divisions.append(Division(start, place, self.position, right, left))

    def divisor_ends(self) -> bool:
        """Whether the next factor is clearly outside the divisor, as in Mathematica's 1/2 x."""
        return self.languages in L.MATHEMATICA and self.next.after_space

    def infix_mod(self, start: int, left: Node) -> Node:
        """A textbook's 2t mod 2π, which has no agreed rank among + − * /."""
        self.position += 1
        factors = [self.signed_power()]
        while self.at_factor():
            factors.append(self.signed_power())
        if self.next.text in (*_ARITHMETIC, "mod") or self.syntax[start - 1].text in ("+", "-"):
            typed = self.source(max(start - 2, 0), self.position + 2)
            raise InputError(f"mod in {typed} is ambiguous: write mod(a, b)")
        return self.recorded(start, waves.mod(left, tree.multiply(*factors)))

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
        check_budget()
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
            self.syntax.powers.append(Power(start, caret - 1, self.position, node, exponent))
            check_budget()
            node = tree.power(node, exponent)
        self.recorded(start, node)
        return -node if negative else node

    def exponent_runs_on(self, base: Node) -> bool:
        """Whether the next factor may belong to the exponent, as in e^2x and e^-2(x+1)."""
        if self.next.after_space or self.tokens[self.position - 1].text == ")":
            return False
        if self.next.text == "(":
            return base.number is None
        return self.next.text in (VARIABLE, *CONSTANTS) or self.next.text.startswith(OWN)

    def atom(self) -> Node:
        start, token = self.position, self.next
        if token.kind == "number":
            self.position += 1
            return tree.number(decimal_value(token.text))
        if self.accept(*_VALUES):
            return _VALUES[token.text]
        if token.text.startswith(OWN):
            return self.own_name()
        if token.text in CALLABLE or (token.text == "if" and start + 1 in self.with_comma):
            self.position += 1
            return self.call("where" if token.text == "if" else token.text)
        if self.accept("!"):
            return self.negated(token.typed)
        if token.text == "inf":
            raise InputError(f"{quoted(token.typed)} is not a real number")
        if self.accept("(", "|") is None:
            raise self.unexpected(f"a number, {self.syntax.variable or 'x'} or a function")
        if self.next.text in ("float", "int") and self.closing.get(start) == start + 2:
            return self.cast()
        with self.nested(bars=token.text == "|"):
            node = self.conditional() if token.text == "(" else self.sum()
        self.expect(")" if token.text == "(" else "|")
        if token.text == "(":
            is_sum = (start + 1, self.position - 1) in self.sums
            self.syntax.groups.append(Group(start, self.position, is_sum, node))
            return node
        may_open = self.next.text != "|" and self.at_factor()
        if may_open and self.last_bar >= self.position:
            raise InputError("these bars can be paired in two ways: write abs(…) or a *")
        return waves.absolute(node)

    def negated(self, sign: str) -> Node:
        """!(…) or ~(…). C's ! binds tightly and R's loosely, so little may follow."""
        with self.nested():
            node = self.atom()
        may_be_loose = sign == "!" and self.languages & (L.R | L.MATHEMATICA)
        goes_on = self.next.text in (*COMPARISONS, *(_ARITHMETIC if may_be_loose else ()))
        if goes_on or not conditions.is_condition(node):
            raise InputError(f"this {sign} is ambiguous: write (not a < b), in brackets")
        return conditions.negation(node)

    def cast(self) -> Node:
        """C's (double) and (int), from the name on."""
        start, is_whole = self.position - 1, self.next.text == "int"
        self.position += 2
        with self.nested():
            node = self.signed_power()
        if is_whole:
            self.syntax.casts.append(Span(start, self.position, node := waves.trunc(node)))
        return node

    def call(self, name: str) -> Node:
        start, exponent, commas = self.position - 1, tree.ONE, list[int]()
        with self.nested():
            if self.accept("^"):
                exponent = self.atom() if self.next.text != "-" else tree.ZERO
                if exponent.number is None or exponent.number <= 0:
                    raise InputError(
                        f"this power of {name} is ambiguous: write {name}(x)^-1, "
                        "or name the inverse function, as in asin(x)"
                    )
            opening = self.position if self.next.text == "(" else None
            if not self.accept("("):
                items: list[Item] = [self.bare_argument(name)]
            else:
                self.inside_bars = False
                items = self.items(name in WITH_LISTS, commas)
        origin, typed = self.origin(start), self.tokens[start].typed
        if name in WITH_LISTS and (node := WITH_LISTS[name](items, origin)) is not None:
            self.require_plain_lambdas(start, items[0])
            return tree.power(node, exponent)
        arguments = tuple(map(single, items))
        fewest, most, build = meaning(name, origin, arguments)
        if len(arguments) < fewest:
            raise InputError(f"{typed} takes at least {counted(fewest, 'argument')}")
        if most is not None and len(arguments) > most:
            self.position = commas[most - 1]
            raise self.unexpected(f"')', as {typed} takes {counted(most, 'argument')},")
        self.syntax.calls.append(Call(start, opening, tuple(commas), self.position, arguments))
        check_budget()
        return tree.power(build(*arguments), exponent)

    def origin(self, start: int) -> Origin:
        """A call is Mathematica's exactly if it is spelt so."""
        languages = ANY if self.languages in L.MATHEMATICA else self.languages
        if self.syntax.is_capitalised_call(start) and not self.base_always_last:
            languages = L.MATHEMATICA
        return Origin(self.tokens[start].typed, self.tokens[start].library, languages)

    def items(self, with_lists: bool, commas: list[int]) -> list[Item]:
        """What stands between commas, up to and with the closing bracket."""
        items: list[Item] = []
        while True:
            if with_lists and self.at_list():
                self.position += 1
                with self.nested():
                    items.append(self.items(True, []))
            else:
                if with_lists and self.accept("lambda"):
                    self.expect(VARIABLE)
                    self.expect(":")
                items.append(self.conditional())
            if not self.accept(","):
                self.expect(")")
                return items
            commas.append(self.position - 1)

    def at_list(self) -> bool:
        """Whether a bracket opens here that has a comma of its own, or is all of [… or {…."""
        if self.position not in self.closing:
            return False
        is_whole_item = self.syntax[self.closing[self.position] + 1].text in (",", ")")
        return self.position in self.with_comma or (is_whole_item and self.next.typed in ("[", "{"))

    def require_plain_lambdas(self, start: int, first: Item) -> None:
        """np.piecewise hands its first argument to each lambda."""
        if first is not tree.X and any(
            t.text == "lambda" for t in self.tokens[start : self.position]
        ):
            raise InputError("a lambda in np.piecewise needs the variable as the first argument")

    def has_base_first(self, call: Call) -> bool:
        """Whether this is Mathematica's Log[b, u]."""
        is_log = self.tokens[call.start].text == "log" and len(call.arguments) == 2
        return is_log and self.syntax.is_mathematica(call)

    def bare_argument(self, name: str) -> Node:
        """The argument in `sin x` or `√2`, which has no brackets."""
        start = self.position
        argument = self.signed_power()
        if self.at_factor() and self.next.text not in CALLABLE:
            raise self.ambiguous(f"{name} ", self.source(start, self.position))
        goes_on = (
            self.next.text in ("*", "/") and self.tokens[self.position + 1].text not in CALLABLE
        )
        if goes_on and name not in ("sqrt", "cbrt"):
            typed = self.source(start, self.position + 2)
            raise InputError(f"{name} {typed} is ambiguous: put the argument of {name} in brackets")
        return argument


def _brackets(tokens: list[Token]) -> tuple[dict[int, int], set[int]]:
    """Where each bracket closes, and which brackets hold a comma of their own."""
    closing, with_comma, opened = {}, set(), []
    for i, token in enumerate(tokens):
        if token.text == "(":
            opened.append(i)
        elif opened and token.text == ")":
            closing[opened.pop()] = i
        elif opened and token.text == ",":
            with_comma.add(opened[-1])
    return closing, with_comma


def _compared(left: Node | int, sign: str, right: Node | int) -> Node:
    """A whole number stands for ∞ with its sign."""
    if isinstance(left, Node) and isinstance(right, Node):
        return conditions.compare(left, sign, right)
    a, b = (tree.number(side if isinstance(side, int) else 0) for side in (left, right))
    return conditions.compare(a, sign, b)


def _tightly_divided(left: Node, sign: str, right: Node) -> Node:
    if sign == "%%":
        return waves.mod(left, right)
    return left / right if sign == "//" else tree.floor(left / right)

"""SymPy expressions as text that the formula reader takes, and the way back to the caller's symbols."""

from __future__ import annotations

import re
import sys
from array import array
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ._errors import BadInput

if TYPE_CHECKING:
    from ._native import Terms

# The reader takes these as one symbol. It may split other words, or know them as functions or numbers.
_PLAIN = re.compile(r"([a-df-zA-DF-Z]|alpha|beta|theta|phi|psi|rho|tau|omega)([1-9][0-9]*|0)?")
_GREEK = {"θ": "theta", "φ": "phi", "ϕ": "phi", "ρ": "rho"}
# Other symbols get names from q9000 on, which no rule takes for a parameter or a coordinate.
_FIRST_ALIAS = 9000
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*")


def is_sympy(value: object) -> bool:
    """Whether the value is an expression, equation or matrix of SymPy, which is not imported for this."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


class Symbols:
    """The caller's symbols, each under the name by which the library knows it."""

    def __init__(self) -> None:
        self.by_name: dict[str, Any] = {}
        self._names: dict[Any, str] = {}

    def name(self, symbol: Any) -> str:
        """The library's name for a symbol, or for text that names one."""
        if isinstance(symbol, str):
            return next((name for known, name in self._names.items() if str(known) == symbol), symbol)
        if symbol not in self._names:
            name = _GREEK.get(str(symbol), str(symbol))
            number = _FIRST_ALIAS + len(self._names)
            while name in self.by_name or not _PLAIN.fullmatch(name):
                name, number = f"q{number}", number + 1
            self._names[symbol], self.by_name[name] = name, symbol
        return self._names[symbol]

    def text(self, expression: Any) -> str:
        """An expression, polynomial or equation as text."""
        import sympy

        if isinstance(expression, sympy.Equality):
            return f"{self.text(expression.lhs)} = {self.text(expression.rhs)}"
        expression = expression.as_expr() if isinstance(expression, sympy.Poly) else expression
        if not isinstance(expression, sympy.Expr) or expression.has(sympy.I, sympy.nan, sympy.zoo):
            raise BadInput(f"{expression} is not a real expression or an equation")
        # Entries of indexed symbols and of matrices count as symbols.
        leaves = expression.atoms(sympy.Indexed, sympy.matrices.expressions.matexpr.MatrixElement)
        expression = expression.xreplace(self._renaming(leaves))
        renamed = {sympy.Symbol(self.name(leaf)) for leaf in leaves}
        expression = expression.xreplace(self._renaming(expression.free_symbols - renamed))
        if unknown := expression.atoms(sympy.core.function.AppliedUndef):
            raise BadInput(f"{self.restore(str(unknown.pop()))} is a function that has no definition")
        written = sympy.sstr(expression, order="none", full_prec=False)
        return re.sub(r"\bE\b", "exp(1)", written)

    def _renaming(self, leaves: Any) -> dict[Any, Any]:
        import sympy

        names = {leaf: self.name(leaf) for leaf in sorted(leaves, key=sympy.default_sort_key)}
        return {leaf: sympy.Symbol(name) for leaf, name in names.items() if name != str(leaf)}

    def has_aliases(self) -> bool:
        return any(name != str(symbol) for name, symbol in self.by_name.items())

    def restore(self, value: Any) -> Any:
        """Text, or JSON data, with the caller's names."""
        if not self.has_aliases():
            return value
        if isinstance(value, str):
            return _WORD.sub(lambda word: str(self.by_name.get(word[0], word[0])), value)
        if isinstance(value, list):
            return [self.restore(item) for item in value]
        if isinstance(value, dict):
            return {key: self.restore(item) for key, item in value.items()}
        return value

    def expression(self, text: str) -> Any:
        """A variable or a term that the library wrote, such as `x`, `tan(a/2)` or `sqrt(2)*y^2`."""
        import sympy

        if "(" not in text and text.isidentifier():
            return self.by_name.get(text, sympy.Symbol(text))
        words = re.findall(r"(?<![\w.])[^\W\d]\w*\b(?!\()", text)
        # Python's keywords are names here too.
        known = {word: f"s{place}" for place, word in enumerate(words) if word != "pi"}
        plain = re.sub(r"(?<![\w.])[^\W\d]\w*", lambda word: known.get(word[0], word[0]), text)
        return sympy.sympify(plain, {name: self.expression(word) for word, name in known.items()})

    def polynomial(self, terms: Terms) -> Any:
        """A polynomial of the library as a `Poly`, or as a number if there is no variable."""
        import sympy

        generators = [self.expression(name) for name in terms[0]]
        if len(terms) == 2:
            total = sympy.Add(*map(self.expression, _summands(terms[1])))
            return sympy.Poly(total, *generators) if generators else total
        fractions = [[int(part, 16) for part in value.split("/")] for value in terms[2].split()]
        if not generators:
            return sympy.Add(*(sympy.Rational(*parts) for parts in fractions))
        domain = sympy.ZZ if all(len(parts) == 1 for parts in fractions) else sympy.QQ
        monomials = zip(*[iter(array("I", terms[1]))] * len(generators))
        coefficients = (domain(*parts) for parts in fractions)
        return sympy.Poly.from_dict(dict(zip(monomials, coefficients)), *generators, domain=domain)


def _summands(text: str) -> Iterator[str]:
    """The terms of a sum, so that no long one reaches Python's parser, whose depth is limited."""
    term = ""
    for piece in re.split(r" (?=[-+] )", text):
        term += piece
        if term.count("(") == term.count(")"):
            yield term
            term = ""

"""Checks random formulas with roots and phases: roots.py BINARY SEED FIRST COUNT.

Our equation must vanish to 50 digits at real samples, and be the product of those factors of
Singular's elimination, over the field of sqrt(2) and sqrt(3), that vanish at some sample.
Prints a line for each formula: the verdict, our seconds, Singular's, and the formula.
"""

import random
import re
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import mpmath

mpmath.mp.dps = 120
TINY = mpmath.mpf(10) ** -50
SAMPLES = 96
SINGULAR_SECONDS = 5
# With w = sqrt(2) + sqrt(3).
ROOTS = {"sqrt(2)": "((w^3-9*w)/2)", "sqrt(3)": "((11*w-w^3)/2)"}
# Singular's field lacks these, so its factor is then our equation times the conjugate.
FOURTH_ROOT = re.compile(r"\d+\^\(1/4\)")
PHASES = {
    "pi/3": ("1/2", "sqrt(3)/2"),
    "pi/4": ("sqrt(2)/2", "sqrt(2)/2"),
    "pi/6": ("sqrt(3)/2", "1/2"),
}

# An expression as we read it, and as a polynomial for Singular.
Pair = tuple[str, str]


def real_root(value: Any, index: int) -> Any:
    if value < 0 and index % 2 == 0:
        raise ValueError("not real")
    return mpmath.sign(value) * mpmath.root(abs(value), index)


def function(text: str, arguments: str) -> Callable[..., Any]:
    names = {
        "mpf": mpmath.mpf,
        "sqrt": lambda value: real_root(value, 2),
        "cbrt": lambda value: real_root(value, 3),
        "sin": mpmath.sin,
        "cos": mpmath.cos,
        "pi": mpmath.pi,
        "w": mpmath.sqrt(2) + mpmath.sqrt(3),
    }
    code = re.sub(r"(?<![\d^])(\d+)", r"mpf(\1)", text).replace("^", "**")
    made: Callable[..., Any] = eval(f"lambda {arguments}: {code}", names)
    return made


class Draw:
    """One random formula, and the ideal of its roots."""

    def __init__(self, seed: str) -> None:
        self.random = random.Random(seed)
        self.is_circular = self.random.random() < 0.4
        self.variables = ["c", "s"] if self.is_circular else ["t"]
        self.ideal = ["c^2+s^2-1"] if self.is_circular else []

    def number(self) -> str:
        return self.random.choice(["1", "2", "3", "-1", "-2", "1", "2", "sqrt(2)", "sqrt(3)"])

    def leaf(self) -> Pair:
        if not self.is_circular:
            power = self.random.choice(["t", "t", "t^2"])
            return power, power
        turns, c, s = self.random.choice([("t", "c", "s")] * 2 + [("2*t", "(c^2-s^2)", "2*c*s")])
        phase, (a, b) = self.random.choice([*PHASES.items(), ("0", ("1", "0"))])
        return self.random.choice(
            [
                (f"cos({turns} + {phase})", f"({c}*{a}-{s}*{b})"),
                (f"sin({turns} + {phase})", f"({s}*{a}+{c}*{b})"),
            ]
        )

    def combine(self, *parts: Pair) -> Pair:
        factors, constant = [self.number() for _ in parts], self.random.randint(0, 3)
        ours, theirs = (
            "+".join(f"({k})*{part[side]}" for k, part in zip(factors, parts, strict=True)) for side in (0, 1)
        )
        return f"({ours}+{constant})", f"({theirs}+{constant})"

    def root(self, inner: Pair, name: str = "sqrt") -> Pair:
        variable = f"r{len(self.variables)}"
        self.variables.append(variable)
        self.ideal.append(f"{variable}^{3 if name == 'cbrt' else 2}-{inner[1]}")
        return f"{name}({inner[0]})", variable

    def coordinates(self) -> tuple[Pair, Pair]:
        inner = self.combine(self.leaf())
        first, second = self.leaf(), self.leaf()
        kind = self.random.randrange(7)
        if kind == 0:
            first = self.root(inner)
        elif kind == 1:
            first = self.root(inner, "cbrt")
        elif kind == 2:
            first, second = self.root(inner), self.root(self.combine(self.leaf()))
        elif kind == 3:
            first = self.root(self.combine(self.root(inner)))
        elif kind == 4:
            k = self.random.randint(1, 3)
            first = self.root((f"{k}*{inner[0]}^2", f"{k}*{inner[1]}^2"))
        elif kind == 5:
            first, second = (
                self.root(inner),
                self.root((f"2*{inner[0]}", f"2*{inner[1]}")),
            )
        return self.combine(first, self.leaf()), self.combine(second)


def run(command: list[str], text: str, seconds: float) -> tuple[str, float]:
    start = time.perf_counter()
    done = subprocess.run(
        command,
        input=text,
        capture_output=True,
        text=True,
        timeout=seconds,
        check=False,
    )
    return done.stdout + done.stderr, time.perf_counter() - start


def factors(draw: Draw, x: str, y: str) -> tuple[list[str], float]:
    script = f"""ring r = (0,w), ({",".join(draw.variables)},x,y), dp; minpoly = w^4-10*w^2+1;
        short = 0; ideal i = eliminate(ideal({",".join([*draw.ideal, f"x-{x}", f"y-{y}"])}),
        {"*".join(draw.variables)}); ideal f = factorize(i[1], 1);
        for (int k = 1; k <= size(f); k++) {{ print(string(f[k])); }} quit;"""
    for root, polynomial in ROOTS.items():
        script = script.replace(root, polynomial)
    script = re.sub(r"\b(\d+)/(\d+)", r"(number(\1)/\2)", script)
    output, seconds = run(["Singular", "-q", "--no-rc"], script, SINGULAR_SECONDS)
    return output.split(), seconds


def check(binary: str, seed: str) -> tuple[str, float, float, str]:
    draw = Draw(seed)
    (x, their_x), (y, their_y) = draw.coordinates()
    formula = f"x = {x}, y = {y}"
    curve, points = function(f"({x}, {y})", "t"), []
    for k in range(SAMPLES):
        try:
            points.append(curve(-4 + 8 * (k + mpmath.euler) / SAMPLES))
        except ValueError:
            continue
    if len({mpmath.nstr(a + mpmath.e * b, 40) for a, b in points}) < 2:
        return check(binary, seed + "'")
    output, ours = run([binary, "-", "--domain=-4..4", "--quiet"], formula, 60)
    if "error" in output or len(output.splitlines()) != 1:
        return "refused", ours, 0, formula
    equation = function(output.strip(), "x, y")
    if any(abs(equation(*point)) > TINY for point in points):
        return "off", ours, 0, formula
    try:
        texts, theirs = factors(draw, their_x, their_y)
    except subprocess.TimeoutExpired:
        return "vanishes", ours, SINGULAR_SECONDS, formula
    traced = [function(text, "x, y") for text in texts]
    traced = [f for f in traced if any(abs(f(*point)) < TINY for point in points)]
    if FOURTH_ROOT.search(output):
        conjugate = FOURTH_ROOT.sub(r"(-\g<0>)", output.strip())
        equation = function(f"({output.strip()}) * ({conjugate})", "x, y")
    a, b = (
        equation(*point) / mpmath.fprod(f(*point) for f in traced)
        for point in [(mpmath.e, mpmath.pi), (-mpmath.euler, mpmath.catalan)]
    )
    return "agrees" if abs(a / b - 1) < TINY else "differs", ours, theirs, formula


if __name__ == "__main__":
    first, count = int(sys.argv[3]), int(sys.argv[4])
    for number in range(first, first + count):
        print(*check(sys.argv[1], f"{sys.argv[2]}-{number}"), flush=True)

"""The expression language."""

import math
import random

import pytest

from SemanticFeatures.constraints.arithmetic import Scope, verify_number, verify_statement
from SemanticFeatures.constraints.expressions import ExpressionError, parse

SCOPE = Scope({"a.x": 3.0, "größe.in": 5.0}.__getitem__)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 + 3 * 4 - 6 / 2 / 3", 13),
        ("-2^2 + 2^-1 + 2**3**2", 508.5),
        ("1 in + 2cm + .5e1 mm", 50.4),
        ('1" - 90° + pi', 25.4 - 90 + math.pi),
        ("sin(30) + cos(1 rad) + atan2(1, 1)", 45.5 + math.cos(1)),
        ("max(a.x, größe.in, 4) - min(1, hypot(3, 4))", 4),
    ],
)
def test_arithmetic(text, expected):
    assert SCOPE.value(parse(text)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2 == 0.3", True),
        ("0.1 + 0.2 > 0.3", False),
        ("1 < a.x < 2", False),
        ("a.x = 3 or a.x ≥ 9 and a.x ≤ 0", True),
        ("not a.x < 2 and not (a.x < 4 or 1 == 2)", False),
    ],
)
def test_statements(text, expected):
    assert SCOPE.holds(parse(text)) is expected


def test_any_text_gives_a_value_or_a_reason():
    tokens = [*"()+-*/^,<=>.1 ", "a.x", "sqrt", "max", "not", "and", "0", "1e308", "mm", "é", "\0"]
    generator, outcomes = random.Random(1), set()
    for _ in range(20_000):
        text = "".join(generator.choices(tokens, k=generator.randint(0, 7)))
        for verify, evaluate in ((verify_number, "value"), (verify_statement, "holds")):
            try:
                verify(parse(text))
                outcomes.add(type(getattr(Scope(lambda _: 2.0), evaluate)(parse(text))))
            except ExpressionError:
                outcomes.add(ExpressionError)
    assert outcomes == {float, bool, ExpressionError}

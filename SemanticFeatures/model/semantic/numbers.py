"""The numbers of one feature, and the dimension checks on them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from ...constraints.arithmetic import Scope, clauses, is_equation, parameters_in
from ...constraints.expressions import ExpressionError, parse
from ...features.classes import FeatureClass
from ...features.parameters import Formula
from ...validity.findings import Kind
from ...validity.wording import listed

__all__ = ["Misplaced", "Numbers"]


class Misplaced(Exception):
    """A feature has no place or no shape.

    ``sentence`` follows the feature's title, and ``parameters`` are those of its own that are to
    blame. ``causes`` are other features.
    """

    def __init__(
        self, kind: Kind, sentence: str, parameters: Iterable[str] = (), causes: Iterable[str] = ()
    ) -> None:
        super().__init__(sentence)
        self.kind, self.sentence = kind, sentence
        self.parameters, self.causes = tuple(parameters), tuple(causes)


class Numbers(dict[str, float]):
    """The values that are known. Looking up another works out its formula or its default.

    A parameter that has neither gets its usual value, which is a solver's first guess.
    """

    def __init__(self, cls: FeatureClass, known: Mapping[str, float]) -> None:
        constants = {p.name: p.default for p in cls.numbers if isinstance(p.default, (int, float))}
        super().__init__(
            {n: float(v) for n, v in {**constants, **known}.items() if n not in cls.derived}
        )
        self._cls = cls
        self.scope = Scope(self.__getitem__)

    def __missing__(self, name: str) -> float:
        if (parameter := self._cls.parameters.get(name)) is None:
            formula = self._cls.let[name]
        else:
            choices = (parameter.formula, parameter.default, parameter.usual)
            formula = next(c for c in choices if isinstance(c, (str, int, float)))
        self[name] = self.measure(formula)
        return self[name]

    def measure(self, formula: Formula) -> float:
        """Return the value of a formula of the class.

        Raises:
            Misplaced: it has none.
        """
        try:
            return self.scope.value(parse(formula)) if isinstance(formula, str) else float(formula)
        except ExpressionError as error:
            about = self.parameters_behind(str(formula))
            raise Misplaced(Kind.DIMENSION, f': "{formula}" fails, as {error}', about) from error

    def check_ranges(self, names: Iterable[str]) -> None:
        """Raise Misplaced if one of some parameters is out of its range."""
        for parameter in (self._cls.parameters[n] for n in names if n in self._cls.parameters):
            if not parameter.allows(value := self[parameter.name]):
                allowed = f"{parameter.name} must be {parameter.range_in_words(value)}"
                sentence = f": {allowed}, but is {value:.12g}{parameter.type.unit}"
                raise Misplaced(Kind.DIMENSION, sentence, [parameter.name])

    def check_limits(self) -> None:
        """Raise Misplaced if one of the class's inequalities is false."""
        for words, text in self._cls.constraints.items():
            limits = (clause for clause in clauses(parse(text)) if not is_equation(clause))
            try:
                holds = all(map(self.scope.holds, limits))
            except ExpressionError:
                holds = False
            if not holds:
                about = [name for name in self.parameters_behind(text) if self[name]]
                units = (self._cls.parameters[name].type.unit for name in about)
                values = [f"{n} is {self[n]:g}{unit}" for n, unit in zip(about, units, strict=True)]
                but = f", but {listed(values)}" if values else ""
                raise Misplaced(Kind.DIMENSION, f": {words}{but}", about)

    def parameters_behind(self, text: str) -> list[str]:
        """Return the parameters that an expression of the class uses, through its helpers too."""

        def used(formula: Formula) -> Iterator[str]:
            for name in parameters_in(parse(formula)) if isinstance(formula, str) else ():
                yield from (
                    [name] if name in self._cls.parameters else used(self._cls.let.get(name, 0))
                )

        return list(dict.fromkeys(used(text)))

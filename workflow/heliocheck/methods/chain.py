"""A method: up to three steps joined by `+`. A step left out is replaced by measurements."""

import itertools
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from heliocheck import wording
from heliocheck.channels import in_channel_order
from heliocheck.errors import HeliocheckError
from heliocheck.methods import plugins
from heliocheck.methods.step import Stage, Step
from heliocheck.methods.steps import STEPS
from heliocheck.settings.base import suggestion
from heliocheck.settings.methods import Methods
from heliocheck.settings.source import ADAPTED

# Methods 2, 3 and 4 of the Kitami study; the last has a variant for when cloud amount is known.
KITAMI_CHAINS = (
    "isotropic",
    "berlage+isotropic",
    "yoshida+yoshida-linear+klein",
    "yoshida+yoshida-cloud+klein",
)
# Run by default, besides each step on its own.
DEFAULT_CHAINS = (
    *KITAMI_CHAINS,
    "liu-jordan+klein",
    "page-diffuse+klein",
    "liu-jordan+klein-mean-day",  # as Klein computed his tables
    "page+page-diffuse",  # Sekihara
    "page+page-diffuse+page-tilt",
    "page-diffuse+liu-jordan-tilt",  # the handbook's two routes
    "page-diffuse+mean-day",
    "erbs-monthly+klein-theilacker",
    "erbs-monthly+mean-day",
    "fao56+erbs-monthly+mean-day",
    "erbs+haydavies",  # from here on, what simulation programs do with hourly global alone
    "erbs+perez",
    "dirint+perez",
    "engerer2+perez",
    "udagawa-kimura+perez",
    "brl+perez-driesse",  # the recommended values' sky from hourly global alone
)
# Methods that are fitted to the station (see the package `calibration`): scale, needs, summary.
FITTED = {
    "angstrom-fit": ("monthly", "sunshine, some ghi", "Ångström's line, fitted to the station"),
    "local": ("daily", "some of the channel", "The best that the station's own history supports"),
}
NEIGHBOURS = "neighbours"  # see the package `network`
ON_THEIR_OWN = FITTED | {
    NEIGHBOURS: ("monthly", "sunshine, other stations", "Fitted to the stations around, by month")
}
_RESERVED = ("default", "all", *FITTED)

Need = tuple[str, ...]  # any one of these channels will do


@dataclass(frozen=True)
class Chain:
    steps: tuple[Step, ...]

    @property
    def name(self) -> str:
        return "+".join(step.name for step in self.steps)

    @property
    def hourly(self) -> bool:
        return self.steps[0].hourly

    @property
    def last_stage(self) -> Stage:
        return self.steps[-1].stage

    @property
    def needs(self) -> tuple[Need, ...]:
        first = self.steps[0]
        if first.whole_model:
            return ()
        needs: list[Need] = []
        if first.stage is Stage.GIVEN:
            return (first.needs,)
        if first.stage is not Stage.GLOBAL:
            needs.append(("ghi",))
        elif not first.needs:
            needs.append(("sunshine",))
        if first.stage is Stage.TILT:
            needs.append(("dni", "dhi") if self.hourly else ("dhi",))
        needs += [(channel,) for step in self.steps for channel in step.needs]
        return tuple(dict.fromkeys(needs))

    def channels_in(self, present: Container[str]) -> list[str]:
        return [name for need in self.needs for name in need if name in present]

    @property
    def problem(self) -> str | None:
        for before, after in itertools.pairwise(self.steps):
            if after.whole_model or Stage.SUNSHINE in (before.stage, after.stage):
                alone = before if before.stage is Stage.SUNSHINE else after
                return (
                    f"'{after.name}' cannot follow '{before.name}': '{alone.name}' is a method "
                    "on its own."
                )
            if after.stage != before.stage + 1:
                return (
                    f"'{after.name}' cannot follow '{before.name}': steps go from sunshine to "
                    "global, to the split, to the tilt, with none skipped in between."
                )
            if after.hourly != before.hourly:
                return f"'{after.name}' cannot follow '{before.name}': one is hourly, one monthly."
        return None


def as_given(channel: str, hourly: bool) -> Chain:
    """For a product, whose own values are the estimate."""
    return Chain((Step("", Stage.GIVEN, np.asarray, "", "", hourly, needs=(channel,)),))


def input_list(needs: Iterable[Need]) -> str:
    """For programs, such as `ghi,dni|dhi`."""
    return ",".join("|".join(need) for need in needs)


def input_group(needs: Iterable[Need], hourly: bool) -> str:
    """For people, such as `hourly ghi and dni or dhi`. Methods are ranked within these."""
    by_first = {need[0]: " or ".join(need) for need in needs}
    listed = wording.listed(by_first[name] for name in in_channel_order(by_first))
    return f"hourly {listed}" if hourly else listed or "nothing"


def selected_fits(methods: Methods) -> list[str]:
    """The fitted methods that config.yaml asks for."""
    return [name for name in FITTED if is_selected(name, methods)]


def is_selected(name: str, methods: Methods) -> bool:
    return bool({name, "default", "all"} & set(methods.chains))


def check_product_name(name: str, methods: Methods) -> None:
    if name in (*known_steps(methods), *_RESERVED, NEIGHBOURS):
        raise HeliocheckError(
            f"product: '{name}' is the name of a method. Give the product another one."
        )


def without_products(methods: Methods) -> tuple[Methods, list[str]]:
    """Parts off the names that begin with no step, and so with a product if they are right."""
    known = {*known_steps(methods), *_RESERVED, NEIGHBOURS}
    others = [name for name in methods.chains if name.partition("+")[0].strip() not in known]
    own = tuple(name for name in methods.chains if name not in others)
    return methods.model_copy(update={"chains": own}), [name.replace(" ", "") for name in others]


def check_product_chains(methods: Methods, products: Container[str]) -> list[str]:
    """The names in config.yaml that begin with one of these products. Others must be methods."""
    own, others = without_products(methods)
    named = [name for name in others if product_of(name) in products]
    unknown = tuple(name for name in others if name not in named)
    selected_chains(own.model_copy(update={"chains": unknown}))
    for name in named:
        after_a_product(name, known_steps(methods))
    return named


def product_of(method: str) -> str:
    """If it is a product's method at all."""
    return method.partition("+")[0].removesuffix(ADAPTED)


def after_a_product(name: str, steps: dict[str, Step]) -> Chain | None:
    """The steps that follow the product in a method's name, if any do."""
    product, _, rest = name.partition("+")
    chain = _parse(rest, steps) if rest else None
    if chain and (chain.steps[0].stage < Stage.SPLIT or chain.steps[0].whole_model):
        raise HeliocheckError(
            f"config.yaml: key methods.chains: '{chain.steps[0].name}' cannot follow the product "
            f"'{product}'. Only a split or a tilt can."
        )
    return chain


def selected_chains(methods: Methods) -> list[Chain]:
    """The chains that config.yaml asks for, with its coefficients."""
    steps = known_steps(methods)
    names: list[str] = []
    for name in methods.chains:
        if name == "default":
            names += [*steps, *DEFAULT_CHAINS]
        elif name in steps or name not in ON_THEIR_OWN:
            names += _every_chain(steps) if name == "all" else [name.replace(" ", "")]
    return [_parse(name, steps) for name in dict.fromkeys(names)]


def _parse(name: str, steps: dict[str, Step]) -> Chain:
    where = "config.yaml: key methods.chains"
    for part in name.split("+"):
        if part in ON_THEIR_OWN and part not in steps:
            raise HeliocheckError(f"{where}: '{part}' is a method on its own. List it alone.")
        if part not in steps:
            near = suggestion(part, [*steps, *ON_THEIR_OWN])
            raise HeliocheckError(f"{where}: no step is called '{part}'. {near}")
    chain = Chain(tuple(steps[part] for part in name.split("+")))
    if chain.problem:
        raise HeliocheckError(f"{where}: {chain.problem}")
    return chain


def _every_chain(steps: dict[str, Step]) -> Iterator[str]:
    chains = [Chain((step,)) for step in steps.values()]
    while chains:
        yield from (chain.name for chain in chains)
        longer = (Chain((*chain.steps, step)) for chain in chains for step in steps.values())
        chains = [chain for chain in longer if not chain.problem]


def known_steps(methods: Methods) -> dict[str, Step]:
    """The built-in steps and the plug-ins', with config.yaml's coefficients."""
    steps = dict(STEPS)
    for path in dict.fromkeys(methods.plugins):
        for step in plugins.steps_in(Path(path)):
            if step.name in steps or step.name in _RESERVED:
                raise HeliocheckError(f"{path}: the name {step.name!r} is taken. Choose another.")
            steps[step.name] = step
    for name, given in methods.coefficients.items():
        where = f"config.yaml: key methods.coefficients.{name}"
        if name not in steps:
            raise HeliocheckError(f"{where}: no such step. {suggestion(name, steps)}")
        known = steps[name].coefficients
        for key in given:
            if key not in known:
                raise HeliocheckError(
                    f"{where}.{key}: no such coefficient. {suggestion(key, known)}"
                )
        steps[name] = replace(steps[name], coefficients={**known, **given})
    return steps

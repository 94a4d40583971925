"""GUM H.1 with nine normal inputs, as LabCal and each peer would be given it. Lengths are in nm."""

# The peers carry no types, and the product's environment does not hold them all.
# mypy: disable-error-code="import-not-found, import-untyped"

from typing import Any, TypedDict

PROBABILITY = 0.95
MODEL = "l = ls + d0 + d1 + d2 - ls*(da*(th + dl) + al*dt)"
INPUTS = {
    "ls": (50_000_623.0, 25.0),
    "d0": (215.0, 5.8),
    "d1": (0.0, 3.9),
    "d2": (0.0, 6.7),
    "da": (0.0, 0.58e-6),
    "th": (-0.1, 0.2),
    "dl": (0.0, 0.35),
    "al": (11.5e-6, 1.2e-6),
    "dt": (0.0, 0.029),
}


class Simulated(TypedDict):
    """The part of a Monte Carlo result that every peer gives."""

    mean: float
    u: float
    symmetric: list[float]
    shortest: list[float]


def _length(ls: Any, d0: Any, d1: Any, d2: Any, da: Any, th: Any, dl: Any, al: Any, dt: Any) -> Any:
    return ls + d0 + d1 + d2 - ls * (da * (th + dl) + al * dt)


def document(trials: int | None = None) -> dict[str, object]:
    inputs = {
        name: {"value": value, "components": [{"name": "stated", "kind": "standard", "u": u}]}
        for name, (value, u) in INPUTS.items()
    }
    budget: dict[str, object] = {"model": MODEL, "inputs": inputs, "coverage": {"probability": PROBABILITY}}
    return {**budget, "monte_carlo": {"trials": trials, "seed": 1}} if trials else budget


def by_gtc() -> dict[str, Any]:
    """The value, u_c, degrees of freedom, k, U and each input's sensitivity and contribution."""
    from GTC import reporting, ureal

    inputs = {name: ureal(value, u, label=name) for name, (value, u) in INPUTS.items()}
    length = _length(**inputs)
    k = reporting.k_factor(length.df, 100 * PROBABILITY)
    return {
        "value": length.x,
        "u_c": length.u,
        "U": k * length.u,
        "components": reporting.budget(length, trim=0),
        "sensitivities": [reporting.sensitivity(length, each) for each in inputs.values()],
    }


def by_metrolopy(trials: int) -> Simulated:
    from metrolopy import gummy

    length = _length(**{name: gummy(value, u) for name, (value, u) in INPUTS.items()})
    length.p = PROBABILITY
    length.sim(trials)
    mean, u = length.xsim, length.usim
    length.cimethod = "symmetric"
    symmetric = length.cisim
    length.cimethod = "shortest"
    return {"mean": mean, "u": u, "symmetric": symmetric, "shortest": length.cisim}


def suncal_model() -> Any:
    from suncal import Model

    model = Model(MODEL)
    for name, (value, u) in INPUTS.items():
        model.var(name).measure(value).typeb(dist="normal", std=u)
    return model


def by_suncal(model: Any, trials: int) -> Simulated:
    result = model.monte_carlo(samples=trials)
    return {
        "mean": result.expected["l"],
        "u": result.uncertainty["l"],
        "symmetric": result.expand(conf=PROBABILITY)[:2],
        "shortest": result.expand(conf=PROBABILITY, shortest=True)[:2],
    }

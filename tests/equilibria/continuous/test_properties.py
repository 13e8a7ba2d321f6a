"""The smooth stand-ins for real hydrocarbons, against the compounds themselves."""

import numpy as np
import pytest
from chemicals import vapor_pressure
from scipy.optimize import brentq

from glcpipe.equilibria.continuous import alkanes, component
from glcpipe.equilibria.continuous.families import FAMILIES
from glcpipe.equilibria.continuous.vapour_pressure import RELATIONS

ALKANES = {
    2: "74-84-0", 3: "74-98-6", 4: "106-97-8", 5: "109-66-0", 6: "110-54-3", 8: "111-65-9",
    10: "124-18-5", 12: "112-40-3", 14: "629-59-4", 16: "544-76-3", 18: "593-45-3", 20: "112-95-8",
}  # fmt: skip
AROMATICS = {"benzene": "71-43-2", "toluene": "108-88-3", "ethylbenzene": "100-41-4"}


def boils_at(cas, pressure):
    """By the Wagner equation fitted to measurements, from Poling's table in `chemicals`."""
    fit = vapor_pressure.Psat_data_WagnerPoling.loc[cas]
    constants = fit[["Tc", "Pc", "A", "B", "C", "D"]].tolist()
    return brentq(lambda t: vapor_pressure.Wagner(t, *constants) - pressure, 50, fit["Tc"])


def worst_error(relation, compounds, pressure):
    errors = [
        RELATIONS[relation].log_pressure(np.array([boils_at(cas, 101325)]), boils_at(cas, pressure))
        for cas in compounds.values()
    ]
    return np.abs(np.exp(errors) / pressure - 1).max()


@pytest.mark.parametrize(("pressure", "limit"), [(1e2, 0.1), (1e3, 0.06), (1e4, 0.03), (5e5, 0.02)])
def test_the_default_vapour_pressure_follows_real_alkanes_and_troutons_does_not(pressure, limit):
    default, trouton = (worst_error(name, ALKANES, pressure) for name in RELATIONS)
    aromatics = worst_error("ambrose-walton", AROMATICS, pressure)
    print(f"{pressure:g} Pa: {default:.1%}; Trouton {trouton:.1%}; aromatics {aromatics:.1%}")
    assert default < limit
    assert trouton > 10 * default


@pytest.mark.parametrize("relation", RELATIONS.values())
def test_a_species_boils_at_its_boiling_point_and_heavier_ones_are_less_volatile(relation):
    tau = np.linspace(60, 1400, 135)
    assert [relation.log_pressure(tau, t)[at] for at, t in enumerate(tau)] == pytest.approx(
        [np.log(101325)] * len(tau)
    )
    for temperature in 200, 500, 900:
        assert (np.diff(relation.log_pressure(tau, temperature)) < 0).all()


def test_alkane_boiling_points():
    for carbons, cas in list(ALKANES.items())[1:]:
        assert alkanes.boiling_point(np.array(carbons)) == pytest.approx(
            boils_at(cas, 101325), rel=0.005
        )


@pytest.mark.parametrize(
    ("family", "name"),
    [
        ("paraffins", "decane"),
        ("naphthenes", "cyclohexane"),
        ("naphthenes", "propylcyclohexane"),
        ("aromatics", "toluene"),
        ("aromatics", "butylbenzene"),
    ],
)
def test_a_family_has_its_members_mass_and_groups(family, name):
    real = component(name, 1)
    tau = np.array([real.boiling_point])
    assert FAMILIES[family].molar_mass(tau) == pytest.approx(real.molar_mass, rel=0.03)
    for group, count in FAMILIES[family].groups(tau).items():
        assert count == pytest.approx(real.groups.get(group, 0), abs=0.2)

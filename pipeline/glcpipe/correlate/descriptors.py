"""How alike two solutes are, from their structures."""

from dataclasses import dataclass

import numpy as np

from glcpipe.compounds import Compound
from glcpipe.compounds.structure import molecule
from glcpipe.physics.constants import Array

_ELEMENTS = ("O", "N", "S", "F", "Cl", "Br", "I")


@dataclass(frozen=True)
class Descriptors:
    """A row for each solute, scaled so that a difference of one matters."""

    chemistry: Array
    """Its functional groups, which the members of a series share."""
    skeleton: Array
    """Its size and branching."""


def describe(solutes: list[Compound]) -> Descriptors:
    chemistry, skeleton = zip(*map(_counts, solutes), strict=True)
    return Descriptors(np.array(chemistry, dtype=float), np.array(skeleton, dtype=float))


def _counts(solute: Compound) -> tuple[list[float], list[float]]:
    graph = molecule(solute.smiles)
    triple = sum(3 in bonds.values() for bonds in graph.bonds) / 2
    doubles = [graph.bonds[one][other] for one, other in graph.multiple_bonds].count(2)
    groups = [
        *(graph.others[element] for element in _ELEMENTS),
        len(graph.hydroxyls()),
        len(graph.carbonyls()),
        graph.amine_hydrogens(),
        triple,
        0 if graph.aromatic else doubles,
    ]
    chemistry = [*np.sqrt(groups), graph.aromatic, min(graph.rings, 2) / 2, not graph.carbons]
    size = len(graph.atoms)
    forks = sum(max(graph.carbon_neighbours(at) - 2, 0) for at in graph.carbons)
    hetero = set(range(size)) - set(graph.carbons)
    crowding = sum(graph.carbon_neighbours(other) for at in hetero for other in graph.bonds[at])
    return chemistry, [(size - 6) / 3, np.log(size / 6), forks / 3, np.sqrt(crowding) / 2]

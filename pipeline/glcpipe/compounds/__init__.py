"""From a name to an identity to properties, each with its source."""

from glcpipe.compounds.catalogue import Catalogue, lookup
from glcpipe.compounds.compound import Compound
from glcpipe.compounds.curves import Curve
from glcpipe.compounds.definition import Constant, MissingProperty
from glcpipe.compounds.identification import identify
from glcpipe.compounds.lab_names import is_marker
from glcpipe.compounds.vapour_sources import water_vapour_pressure
from glcpipe.compounds.virials import carrier_virial, cross_virial, solute_virial, virial_citations

__all__ = [
    "Catalogue",
    "Compound",
    "Constant",
    "Curve",
    "MissingProperty",
    "carrier_virial",
    "cross_virial",
    "identify",
    "is_marker",
    "lookup",
    "solute_virial",
    "virial_citations",
    "water_vapour_pressure",
]

"""Works that more than one part of the package cites."""

PECSAR = (
    "R. E. Pecsar, Solution Thermodynamics from Gas Liquid Chromatography, "
    "PhD thesis, University of Michigan (1964)"
)
GUM = (
    "JCGM 100:2008, Evaluation of measurement data: "
    "Guide to the expression of uncertainty in measurement"
)

"""A methods paragraph that says what this run did, and nothing that it did not."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import pandas as pd

from glcpipe.citations import GUM, PECSAR
from glcpipe.compounds import virial_citations
from glcpipe.compounds.definition import GIVEN
from glcpipe.report.document import Bullets, Paragraph, Section
from glcpipe.report.manifest import versions
from glcpipe.report.numbers import fixed, significant
from glcpipe.report.sections.excerpt import Excerpt
from glcpipe.report.sections.symbols import GAMMA, OMEGA, VG
from glcpipe.report.text import Text, counted, joined, listed, plain, rich
from glcpipe.results import Results

_AS_CITED = "; as cited by Pecsar"
_JAMES_MARTIN = f"A. T. James and A. J. P. Martin, Biochem. J. 50, 679 (1952){_AS_CITED}"
_DESTY = (
    "D. H. Desty, A. Goldup, G. R. Luckhurst and W. T. Swanton, in Gas Chromatography 1962, "
    f"ed. M. van Swaay, Butterworths, London (1963){_AS_CITED}"
)
_EVERETT = f"D. H. Everett and C. T. H. Stoddart, Trans. Faraday Soc. 57, 746 (1961){_AS_CITED}"
_ADLARD = (
    "E. R. Adlard, M. A. Khan and B. T. Whitham, in Gas Chromatography 1960, "
    f"ed. R. P. W. Scott, Butterworths, London (1961){_AS_CITED}"
)
_VAPOUR_TERM = " − *p*°(*B*_{solute} − *v*)/*RT*"
# equation: (its term in the mean pressure, its term in the vapour pressure, its origin)
_CORRECTIONS = {
    "64": (" + *P*(2*B*_{cross} − *v*)/*RT*", _VAPOUR_TERM, _DESTY),
    "66": (" + *P*(2*B*_{cross} − *B*_{carrier} − *v*)/*RT*", _VAPOUR_TERM, _EVERETT),
    "68": (" + *P*(*B*_{solute} − *v*)/*RT*", _VAPOUR_TERM, _ADLARD),
    "44": ("", " − *p*°*B*_{solute}/*RT*", PECSAR),
}
_METERS = {
    "soap": "read on a soap-film meter and corrected for water vapour",
    "dry": "read on a dry meter",
    "standard": "given at a reference state",
    "column": "given at the column's outlet",
}
_VIRIAL_METHODS = {"tsonopoulos": "Tsonopoulos", "mcglashan-potter": "McGlashan-Potter"}
_PLURALS = {
    "molar mass": "molar masses",
    "density": "densities",
    "vapour pressure": "vapour pressures",
    "molar volume": "molar volumes",
    "solute virial": "virial coefficients of the solutes",
    "cross virial": "cross virial coefficients",
}
_DEAD_TIMES = {
    "dead time": "given",
    "gas volume": "found from the stated gas volume",
    "marker": "taken from an unretained marker",
    "geometry": "found from the column's geometry",
}


@dataclass(frozen=True)
class Methods:
    paragraphs: Sequence[Text]
    references: Sequence[str]

    def section(self) -> Section:
        references = Bullets([f"{work.rstrip('.')}." for work in self.references], numbered=True)
        blocks = [*map(Paragraph, self.paragraphs)]
        return Section("Methods", [*blocks, Section("References", [references])])

    def text(self) -> str:
        works = (f"[{at}] {work.rstrip('.')}." for at, work in enumerate(self.references, 1))
        return "\n\n".join([*map(plain, self.paragraphs), "\n".join(works)]) + "\n"


@dataclass(frozen=True)
class _Citing:
    """Numbers works in the order in which they are first cited."""

    works: dict[str, int] = field(default_factory=dict)

    def __call__(self, *works: str) -> str:
        numbers = {self.works.setdefault(work, len(self.works) + 1) for work in works}
        return f"[{', '.join(map(str, sorted(numbers)))}]"


def methods(excerpt: Excerpt, correlation_works: Sequence[str]) -> Methods:
    results, cite = excerpt.results, _Citing()
    reduction = joined(
        [
            "These data are simulated, not measured." * results.settings.simulated,
            *_experiment(results, cite),
            *_given(results),
            *_coefficients(excerpt, cite),
        ]
    )
    analysis = [*_analysis(excerpt, cite)]
    if correlation_works:
        analysis.append(f"The correlations and predictions follow {cite(*correlation_works)}.")
    analysis.append(f"The calculations were made with glcpipe {versions()['glcpipe']}.")
    return Methods([reduction, joined(analysis)], list(cite.works))


def _either(options: Iterable[str]) -> str:
    return ", or ".join(options)


def _span(values: pd.Series, decimals: int) -> str:
    return " to ".join(dict.fromkeys(fixed(end, decimals) for end in (values.min(), values.max())))


def _experiment(results: Results, cite: _Citing) -> Iterator[Text]:
    runs = results.tables["runs"]
    if runs.empty:
        return
    solvents = listed(list(runs["solvent"].unique()))
    solutes = results.injections["solute"].unique()
    yield (
        f"Activity coefficients at infinite dilution of "
        f"{listed(list(solutes)) if len(solutes) <= 3 else counted(len(solutes), 'solute')} in "
        f"{solvents} were found by gas-liquid chromatography {cite(PECSAR)}, from "
        f"{counted(len(results.injections), 'injection')} in {counted(len(runs), 'run')} at "
        f"{_span(runs['temperature_K'], 2)} K. The carrier was {_either(runs['carrier'].unique())}"
        f", at a mean column pressure of {_span(runs['mean_pressure_Pa'] / 1e3, 1)} kPa."
    )
    if runs["loading"].notna().all():
        yield f"The solvent made up {_span(100 * runs['loading'], 1)} % of the packing by mass."
    meters = _either(_METERS[meter] for meter in runs["flow_meter"].unique())
    dead_times = _either(_DEAD_TIMES[source] for source in runs["dead_volume_source"].unique())
    yield rich(
        "The flow was {}; *F* is that flow at column temperature and outlet pressure. The dead "
        "time *t*_{0} was {}. The specific retention volume at column temperature is "
        "{} = *jF*(*t*_{R} − *t*_{0})/*m*, where *j* is the compressibility factor of James and "
        "Martin {} and *m* the mass of solvent.",
        *(meters, dead_times, VG, cite(_JAMES_MARTIN)),
    )
    if bleeding := (runs["final_solvent_mass_g"].notna() & runs["run_time_s"].notna()).sum():
        yield (
            f"In {counted(bleeding, 'run')}, that mass was taken as linear in time between two "
            "weighings, to allow for bleed."
        )


def _given(results: Results) -> Iterator[Text]:
    given = results.tables["given_results"]
    if as_they_stand := given["vg_cm3_g"].isna().sum():
        yield (
            f"The study gave {counted(as_they_stand, 'activity coefficient')} already reduced, "
            f"at {_span(given['temperature_K'], 2)} K. No correction was applied to them."
        )
    if volumes := given["vg_cm3_g"].notna().sum():
        yield (
            f"The study gave {counted(volumes, 'specific retention volume')} already reduced; a "
            "term in the column pressure was applied only to those that stated it."
        )


def _coefficients(excerpt: Excerpt, cite: _Citing) -> Iterator[Text]:
    results = excerpt.results
    reduced = results.gamma.dropna(subset="vg_cm3_g")
    if reduced.empty:
        return
    equation = results.settings.correction
    pressure_term, vapour_term, origin = _CORRECTIONS[equation]
    pressure_term *= bool(reduced["carrier_correction"].abs().sum())
    by_mass = reduced["gamma_inf"].isna()
    yield rich(
        f"Each value follows from ln {{}} = ln[*RT*/({{}}*Mp*°)]{pressure_term}{vapour_term} {{}}, "
        f"which is Pecsar's Eq. {equation}. Here *M* is the {{}}'s molar mass, "
        f"{'*P* the mean column pressure, ' * bool(pressure_term)}*p*° "
        f"{'the' if equation == '44' else 'and *v* the'} solute's vapour pressure"
        f"{' and liquid molar volume' * (equation != '44')}, and *B* a second virial coefficient.",
        OMEGA if by_mass.all() else GAMMA,
        VG,
        cite(origin, PECSAR),
        "solute" if by_mass.all() else "solvent",
    )
    if by_mass.any() and not by_mass.all():
        yield rich("For a polymer, the solute's molar mass gives {} instead.", OMEGA)
    yield from _properties(results, cite)


def _properties(results: Results, cite: _Citing) -> Iterator[Text]:
    properties = results.tables["properties"]
    is_given = properties["source"].str.startswith(GIVEN)
    sources = properties[~is_given].groupby("property")["source"].unique()
    if is_given.any():
        names = properties.loc[is_given, "property"].unique()
        nouns = ["some " * (name in sources) + _PLURALS[name] for name in names]
        yield f"The study itself gave {listed(nouns)}."
    if "vapour pressure" in sources:
        yield (
            "Vapour pressures from the literature follow one correlation for each solute "
            f"{cite(*sources['vapour pressure'])}, as the chemicals and thermo libraries have them."
        )
    if "solute virial" in sources or "cross virial" in sources:
        method = results.settings.virial
        yield (
            "Second virial coefficients that the study did not give were estimated "
            f"by the {_VIRIAL_METHODS[method]} correlation {cite(*virial_citations(method))}."
        )


def _analysis(excerpt: Excerpt, cite: _Citing) -> Iterator[Text]:
    results, symbol = excerpt.results, excerpt.symbol
    tables = results.tables
    if results.gamma["n"].max() > 1:
        yield rich(
            "Temperatures within {} K were taken as one set point, at which ln {} was averaged "
            "over each run's replicates and then over the runs.",
            significant(results.settings.set_point_width, 2),
            symbol,
        )
    if left_out := len(tables["set_aside"]):
        yield f"The report lists {counted(left_out, 'excluded row')}, with reasons."
    if len(results.excess):
        yield rich(
            "Partial molar excess enthalpies come from unweighted least-squares lines of ln {} "
            "against 1/*T* {}.",
            symbol,
            cite(PECSAR),
        )
    if len(tables["sample_size"]):
        yield "Where the sample size was varied, values were also extrapolated to zero size."
    if len(tables["adsorption"]):
        yield "Where the loading was varied, adsorption was assessed by extrapolation."
    if len(tables["pressure_series"]):
        yield "Where the pressure was varied, the cross virial coefficient was also fitted."
    origins = set(tables["uncertainties"]["origin"])
    inputs = {"stated": "those stated for this study", "default": "the program's defaults"}
    yield (
        f"Uncertainties were propagated to first order {cite(GUM)}, keeping shared errors "
        "correlated; 95 % intervals use Student's t at the Welch-Satterthwaite degrees of freedom."
    )
    if origins:
        yield (
            "The standard uncertainties of the inputs were "
            f"{' and otherwise '.join(words for key, words in inputs.items() if key in origins)}."
        )

import math

import pytest

from glcpipe.compounds import lookup
from glcpipe.compounds.structure import family

SERIES = {
    "n-alkanes": {"methane": 1, "hexadecane": 16},
    "branched alkanes": {"2,3,4-trimethylpentane": 8, "squalane": 30},
    "1-alkenes": {"1-hexene": 6, "propene": 3},
    "other alkenes": {"trans-2-hexene": 6, "2-methyl-1-pentene": 6},
    "1-alkynes": {"1-octyne": 8},
    "cycloalkanes": {"cyclohexane": 6},
    "alkylcycloalkanes": {"methylcyclohexane": 7},
    "cycloalkenes": {"cyclohexene": 6},
    "alkylbenzenes": {"benzene": 6, "toluene": 7, "butylbenzene": 10},
    "other alkylbenzenes": {"p-xylene": 8, "cumene": 9},
    "1-alcohols": {"methanol": 1, "1-octanol": 8},
    "secondary alcohols": {"2-butanol": 4},
    "2-alkanones": {"acetone": 3, "2-pentanone": 5},
    "other ketones": {"3-pentanone": 5, "MIBK": 6},
    "aldehydes": {"acetaldehyde": 2, "butanal": 4},
    "formates": {"methyl formate": 2, "propyl formate": 4},
    "acetates": {"butyl acetate": 6},
    "other esters": {"ethyl propionate": 5, "isopropyl acetate": 5},
    "carboxylic acids": {"formic acid": 1, "butyric acid": 4},
    "1-alkylamines": {"ethylamine": 2},
    "tertiary amines": {"triethylamine": 6},
    "nitriles": {"acetonitrile": 2},
    "nitroalkanes": {"nitromethane": 1},
    "ethers": {"diethyl ether": 4},
    "cyclic ethers": {"THF": 4},
    "1-chloroalkanes": {"1-chlorobutane": 4},
    "chloromethanes": {"dichloromethane": 2, "chloroform": 3, "CCl4": 4},
}


@pytest.mark.parametrize("series", SERIES)
def test_series_and_carbon_number(series):
    for name, number in SERIES[series].items():
        compound = lookup(name)
        assert (compound.series, compound.carbon_number) == (series, number), name


@pytest.mark.parametrize(
    "name", ["water", "styrene", "phenol", "pyridine", "naphthalene", "DMF", "butyl nitrite", "PEG"]
)
def test_other_compounds_join_no_series(name):
    compound = lookup(name)
    assert compound.series == ""
    assert math.isnan(compound.carbon_number)


def test_the_way_a_smiles_is_written_does_not_matter():
    assert family("CCc1ccccc1") == family("C1=CC=C(C=C1)CC") == family("C=1C=CC=CC=1CC")

"""The words that the ThermoML writer and reader must agree on."""

NAMESPACE = "http://www.iupac.org/namespaces/ThermoML"
ACTIVITY_COEFFICIENT = "Activity coefficient"
DIRECT_VALUE = "Direct value, X"
TEMPERATURE = "Temperature, K"
MOLE_FRACTION = "Mole fraction"
MASS_FRACTION = "Mass fraction"

# ThermoML has no element for these three, so they travel in its free text.
SIMULATED = "Simulated data, not measurements"
WEIGHT_BASIS = "WEIGHT-FRACTION basis: activity divided by mass fraction"
MOLAR_MASS = "glcpipe: molar mass, g/mol"

"""How labs head the columns of a study. Case, spaces and punctuation do not count."""


def _either(*parts: str) -> tuple[str, ...]:
    return tuple(spelling for part in parts for spelling in part.split(", "))


SPELLINGS = {
    "run": _either("run no, run nr, run number, run id, run label, run name, experiment"),
    "column": _either("column no, column id, column label, column name, column number"),
    "solvent": _either("solvent name, stationary phase, liquid phase, phase"),
    "solute": _either("solute name, probe, analyte, compound, component"),
    "solute_cas": _either("CAS, CAS no, CAS number, CAS solute"),
    "cas": _either("CAS no, CAS number, CAS RN, CAS registry number"),
    "carrier": _either("carrier gas, gas, mobile phase"),
    "temperature": _either(
        "T, temp, column temperature, column temp, oven temperature, oven temp, T col, T column, "
        "T oven"
    ),
    "outlet_pressure": _either(
        "p out, p outlet, po, p0, outlet p, outlet, pressure out, column outlet pressure"
    ),
    "inlet_pressure": _either(
        "p in, p inlet, pi, inlet p, inlet, pressure in, column inlet pressure, head pressure"
    ),
    "pressure_drop": _either("dp, delta p, column pressure drop"),
    "ambient_pressure": _either(
        "p amb, p ambient, room pressure, barometric pressure, atmospheric pressure, p atm"
    ),
    "flow": _either(
        "F, flow rate, carrier flow, carrier flow rate, gas flow, gas flow rate, exit flow rate"
    ),
    "flow_meter": _either("meter, meter type, flow meter type"),
    "flow_temperature": _either(
        "flow temp, Tf, T flow, T meter, meter temperature, flow meter temperature, flow meter "
        "temp",
        "room temperature, room temp, T room, ambient temperature",
    ),
    "solvent_mass": _either(
        "m, ms, mass, mass of solvent, m solvent, solvent weight, initial solvent mass, initial "
        "mass",
        "stationary phase mass, mass of stationary phase, liquid mass",
    ),
    "final_solvent_mass": _either("mf, m final, final mass, solvent mass final, end mass"),
    "run_time": _either("run duration, duration, run length"),
    "dead_time": _either("t0, tM, tG, t air, air time, air peak, hold-up time, void time"),
    "gas_volume": _either("dead volume, hold-up volume, void volume, V0, VM"),
    "support_mass": _either("mass of support, m support, support weight"),
    "retention_time": _either("tR, RT, ret time, t ret, retention"),
    "elapsed_time": _either("elapsed, time elapsed, t elapsed"),
    "sample_volume": _either(
        "injection volume, inj volume, injection size, sample volume, volume injected"
    ),
    "exclude": _either("excluded, exclusion, exclude reason, omit"),
    "gamma": _either("gamma inf, gamma infinity, gamma13 inf, activity coefficient, IDAC"),
    "omega": _either("omega inf"),
    "u_gamma": _either("u gamma inf"),
    "u_omega": _either("u omega inf"),
    "vg": _either("specific retention volume at column temperature"),
    "source": _either("reference, ref, citation"),
    "name": _either("compound, compound name, substance"),
    "compound": _either("name, compound name, substance, solute"),
    "molar_mass": _either("M, MW, Mn, molecular weight, mol weight, molecular mass"),
    "density": _either("rho"),
    "vapour_pressure": _either("p sat, p vap, p0, saturation pressure"),
    "molar_volume": _either("Vm"),
    "standard_uncertainty": _either("uncertainty, u"),
}

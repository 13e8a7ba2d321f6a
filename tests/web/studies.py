"""Invented values, for trying the page."""

HEADER = "solvent,solute,temperature [K],gamma\n"
SOUND = HEADER + "hexadecane,hexane,298.15,0.9\n"
FAULTY = SOUND + "hexadecane,heptane,298.15,<b>oops</b>\n"
AMBIGUOUS = SOUND + "hexadecane,xylene,298.15,1.1\n"

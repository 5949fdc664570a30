"""What a name in a reaction or a feed means, and the stable form of that at each temperature."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bfsim.errors import InputError
from bfsim.thermo.formulas import in_proportion, parse_formula
from bfsim.thermo.library import find_species_in, load_library, shipped_species
from bfsim.thermo.mechanism import Mechanism, load_mechanism
from bfsim.thermo.species import Species
from bfsim.units import ZERO_CELSIUS_K, Array

_STATE = re.compile(r"\((g|s|l|cr|gr)\)$", re.IGNORECASE)
_STEAM = {"H": 2, "O": 1}
FERROUS_OXIDE = {"Fe0.95O": 1.0, "iron": 0.05}


@dataclass(frozen=True, eq=False)
class Substance:
    name: str
    composition: Mapping[str, float]
    forms: tuple[Species, ...]  # none for a formula that has no data; sulphur's include S₂, as half a molecule
    is_borrowed: bool = False  # from the shipped data, as the user's mechanism lacks the form

    def stable_state(self, kelvin: Array) -> Array:
        """H in kJ/mol and S in J/(mol K), as two rows, of the form with the least G at 1 bar; NaN outside the data."""
        best, least = np.full((2, len(kelvin)), np.nan), np.full(len(kelvin), np.inf)
        for form in self.forms:
            share = _atoms(self.composition) / _atoms(form.composition)
            values = share * np.array([form.enthalpy_kj_mol(kelvin), form.entropy_j_mol_k(kelvin)])
            gibbs = values[0] - kelvin * values[1] / 1e3
            better = form.covers(kelvin) & (gibbs < least)
            best[:, better], least[better] = values[:, better], gibbs[better]
        # A vapour that only outlasts the data for its solid is not thereby stable.
        dense = [form for form in self.forms if not form.is_gas]
        if dense and len(dense) < len(self.forms):
            last = max(dense, key=lambda form: form.ranges_k[-1])
            end_k = last.ranges_k[-1:]
            share = _atoms(self.composition) / _atoms(last.composition)
            beyond = share * (last.enthalpy_kj_mol(end_k) - kelvin * last.entropy_j_mol_k(end_k) / 1e3)
            best[:, (kelvin > end_k) & (beyond < least) | (kelvin < min(form.ranges_k[0] for form in dense) - 1e-9)] = (
                np.nan
            )
        return best

    def checked_state(self, kelvin: Array) -> Array:
        if not self.forms:
            raise InputError(
                f"There are no data for '{self.name}'. 'bfsim species' lists the substances that have some."
            )
        values = self.stable_state(kelvin)
        if np.isnan(values).any():
            forms = [form for form in self.forms if not form.is_gas] or self.forms
            low, high = min(form.ranges_k[0] for form in forms), max(form.ranges_k[-1] for form in forms)
            raise InputError(
                f"temperature_c = {kelvin[np.isnan(values[0])][0] - ZERO_CELSIUS_K:g} is outside the data "
                f"for {self.name}. "
                f"Give a value from {low - ZERO_CELSIUS_K:g} to {high - ZERO_CELSIUS_K:g}."
            )
        return values


def is_ferrous_oxide(name: str, mechanism: Mechanism) -> bool:
    """Stoichiometric FeO does not exist, and NASA's data for it misplace the iron–wüstite line."""
    return name in ("FeO", "FeO(s)") and bool(mechanism.matches("wustite_95"))


@lru_cache(maxsize=1024)
def substance(name: str, mechanism: Mechanism) -> Substance:
    """A formula means its stable form, except that H2O is steam. (g), (l) and (s) choose a state."""
    suffix = _STATE.search(name)
    state, formula = suffix[1].lower() if suffix else "", _STATE.sub("", name).strip()
    by_name = [species for species in mechanism.species if species.name == name]
    try:
        composition = dict(parse_formula(formula))
    except InputError:
        if not (by_name or mechanism.matches(name) or load_library().matches(name) or name.islower()):
            raise
        return _by_name(name, by_name or find_species_in(mechanism, name))
    if by_name and (state or by_name[0].composition != composition):
        return _by_name(name, by_name)
    own = _forms(formula, composition, state, mechanism.species)
    shipped = _forms(formula, composition, state, shipped_species())
    # A mechanism of gases alone must not turn carbon into its vapour.
    further = [form for form in shipped if not any(mine.is_gas == form.is_gas for mine in own)]
    forms = shipped if mechanism is load_mechanism() else [*own, *further]
    isomers = [form for form in forms if form.is_gas and form.composition == composition]
    if len(isomers) > 1:
        raise InputError(f"'{name}' has isomers. Name one: {', '.join(form.name for form in isomers)}.")
    is_borrowed = mechanism is not load_mechanism() and any(not form.is_gas or not own for form in further)
    return Substance(name, composition, tuple(forms), is_borrowed)


def _by_name(name: str, found: list[Species]) -> Substance:
    forms = [form for form in found if form.default] or found
    if any(form.composition != forms[0].composition for form in forms):
        raise InputError(f"'{name}' has several formulas. Name one: {', '.join(form.name for form in forms)}.")
    return Substance(name, forms[0].composition, tuple(forms))


def _atoms(composition: Mapping[str, float]) -> float:
    return sum(composition.values())


def _forms(formula: str, composition: Mapping[str, float], state: str, among: tuple[Species, ...]) -> list[Species]:
    same = [species for species in among if species.composition == composition]
    gases, dense = [s for s in same if s.is_gas], [s for s in same if not s.is_gas]
    gases = [gas for gas in gases if gas.name == formula] or gases
    if state == "g" or (not state and composition == _STEAM):
        return gases
    # P2O5 is also half of P4O10. But S2 and Fe2Cl6 are the gases that they name, and not two of a solid.
    multiples = [
        species
        for species in among
        if species not in same
        and in_proportion(species.composition, composition)
        and (_atoms(species.composition) > _atoms(composition) or not gases)
    ]
    if any(not species.is_gas for species in multiples) and len(composition) > 1:
        dense += [species for species in multiples if not species.is_gas]
        gases += [s for s in multiples if s.is_gas and any(s.composition == form.composition for form in dense)]
    dense = [species for species in dense if species.default] or dense
    if state:
        return [species for species in dense if species.is_liquid == (state == "l")]
    if dense and len(composition) == 1:
        gases += [s for s in among if s.is_gas and s.composition.keys() == composition.keys() and s not in same]
    return [*dense, *gases]

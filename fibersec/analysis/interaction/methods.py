"""The interaction methods by name."""

import warnings
from collections.abc import Mapping
from typing import Literal, get_args

from fibersec.analysis.arguments import assembly_of
from fibersec.analysis.interaction.aci318 import aci_envelope
from fibersec.analysis.interaction.ec2 import EurocodeFactors, eurocode_envelope, read_factors
from fibersec.analysis.interaction.envelope import Envelope
from fibersec.analysis.interaction.limits import ultimate_envelope
from fibersec.analysis.interaction.peak import PeakEnvelope
from fibersec.common.errors import InputError, RangeWarning, require_choice, shown
from fibersec.common.fields import Strain
from fibersec.common.spec import NoOptions, Spec, read_options
from fibersec.section.section import Section

Method = Literal["peak", "ultimate", "aci318", "ec2"]
CODES = ("aci318", "ec2")


class StrainLimits(Spec):
    concrete_strain: Strain | None = None
    steel_strain: Strain | None = None


def is_factored(method: str, factored: bool | None) -> bool:
    """Code methods are factored unless told otherwise; the others have no factors."""
    if factored not in (None, True, False):
        raise InputError(f"factored: {shown(factored)} is not True or False")
    is_code = method in CODES
    if factored and not is_code:
        raise InputError(f"factored: method '{method}' has no factors; use 'aci318' or 'ec2'")
    return is_code and factored in (None, True)


def envelope_for(
    section: Section, method: str, factored: bool | None, options: Mapping[str, object] | None
) -> Envelope:
    require_choice("method", method, get_args(Method))
    factored, assembly, owner = (
        is_factored(method, factored),
        assembly_of(section),
        f"method '{method}'",
    )
    if method == "ultimate":
        limits = read_options(StrainLimits, options, owner)
        return ultimate_envelope(assembly, limits.concrete_strain, limits.steel_strain)
    if method == "ec2":
        envelope: Envelope = eurocode_envelope(
            section, read_factors(EurocodeFactors, options, factored)
        )
    else:
        read_options(NoOptions, options, owner)
        if method == "peak":
            return PeakEnvelope(assembly)
        envelope = aci_envelope(section, factored)
    for caution in envelope.scope.cautions:  # the section has warned of its own
        warnings.warn(caution, RangeWarning, stacklevel=3)
    return envelope

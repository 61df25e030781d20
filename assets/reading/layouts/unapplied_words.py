"""Names what a title or footer says that is not applied: a scale, a sign, a multiplier."""

import re

from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.title_and_footer import Strength, captions_of
from assets.reading.results import Unreadable

MULTIPLIER = (
    r"(?<!power )(?<!load )(?<!capacity )"
    r"\b(?:(?:meter)?mult(?:ipl\w+)?|constant|factor|ratio|scal(?:e|ar|ing)|[cp]tr)\b"
)
EXPORT = r"\b(?:export\w*|received?|rec|rcvd|generat(?:ion|ed)|produc(?:tion|ed)|inject\w*|reverse|surplus)\b"
CUMULATIVE = re.compile(r"\b(?:cumulative|accumulated|running total|register read\w*|odometer|totali[sz]er)\b")
MULTIPLIER_CAPTION = re.compile(
    rf"{MULTIPLIER}[^0-9\n]{{0,20}}(?!1(?:\.0*)?(?![0-9.,]))(?<![0-9.,])[0-9][0-9.,]*|(?<![a-z0-9])[x×] ?100+\b"
)
SIGNS = re.compile(r"\b(?:positive|negative)\b")
PER_KWH = re.compile(r"(?:[$¢]|usd|dollars|cents) ?(?:/|per) ?kwh")
IN_CENTS = re.compile(r"\bin cents\b(?! ?(?:/|per))")
THOUSANDS = re.compile(r"\bin (?:thousands|millions)\b|\b(?:thousands|millions) of\b|\$ ?000s?\b|\(000'?s?\)")


def check_captions(read: Interpretation) -> None:
    dataset, captions, findings = read.dataset, read.captions, read.findings
    if dataset.nyiso:
        return
    names = [column.name for column in dataset.columns]
    has_dollars = any("usd" in name for name in names)
    if read.declared.sign is None and not read.declared.negative and (claim := captions.saying(SIGNS)):
        ours = "paid to the customer" if "amount_usd" in names else "in the resource's own direction"
        findings.warn(f"What {claim} says of signs is not applied: a positive value is {ours}.")
    if read.declared.multiplier is not None:
        return
    if claim := captions.saying(THOUSANDS) or (captions.saying(IN_CENTS) if has_dollars else None):
        raise Unreadable(f"Its numbers are scaled, says {claim}. Give them in full, or declare a multiplier.")
    if any(name.endswith("usd_per_mwh") for name in names) and (claim := captions.saying(PER_KWH)):
        findings.warn(f"Its prices are read in dollars per MWh, though {claim} speaks of a price per kWh.")
    if dataset.has_times and (claim := captions.saying(MULTIPLIER_CAPTION)):
        findings.warn(
            f"The multiplier in {claim} is not applied. If the values do not include it, declare it in a layout."
        )


def check_late_footer(read: Interpretation) -> None:
    """A large file's footer comes when its rows have been read."""
    late = captions_of(footer="\n".join(read.summaries.footer))
    for claim in (*late.units * (not read.declared.unit), *late.zones * (not read.declared.time_zone)):
        if claim.strength > Strength.MENTIONED and (claim.place, claim.text) not in read.captions.lines:
            message = f"The file is too large for {claim} to be used. If it matters, put it above the header."
            read.findings.warn(message)

"""Rewrites the flags of the first release's descriptions, such as `when = ["i-am-in-eu"]`, as today's conditions."""

from qsopad.formats.io.descriptions import Table

FLAGS: dict[str, dict[str, object]] = {
    "same-country": {"same": "country"},
    "same-continent": {"same": "continent"},
    "same-exchange": {"same": "exchange"},
    "lettered-exchange": {"lettered": True},
    "at-sea": {"them": "at-sea"},
    "i-am-home": {"me": "home"},
    "they-are-home": {"them": "home"},
    "i-am-in-eu": {"me": "EU"},
    "they-are-in-eu": {"them": "EU"},
    "i-am-in-na": {"me": "NA"},
    "they-are-in-na": {"them": "NA"},
    "low-band": {"band": ["160m", "80m", "40m"]},
    "cw": {"mode": "CW"},
    "phone": {"mode": "PHONE"},
    "digital": {"mode": "DIGITAL"},
}
_NOT = "not-"


def has_flags(rule: Table) -> bool:
    """Say whether a rule's `when` is a list of flags."""
    when = rule.values.get("when")
    return isinstance(when, list) and any(isinstance(each, str) for each in when)


def as_conditions(rule: Table) -> list[Table]:
    """Give a rule with one condition for each flag. All of them must hold."""
    rules = []
    for flag in rule.choices("when", [*FLAGS, *(_NOT + flag for flag in FLAGS)]):
        key = "unless" if flag.startswith(_NOT) else "when"
        rules.append(Table({key: FLAGS[flag.removeprefix(_NOT)]}, rule.where))
    return rules

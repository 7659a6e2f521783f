"""Columns as people read them: by their labels, not by their names alone."""

from schemas.column import Column
from schemas.text import Language, Text

_UNIT_NAMES = {
    "deg": Text("°", "°"),
    "rpm": Text("rpm", "1/min"),
    "starts/min": Text("1/min", "1/min"),
    "share": Text("of the limit", "der Grenze"),
}
_UNITS_IN_A_SENTENCE = _UNIT_NAMES | {
    "deg": Text("deg", "deg"),
    "starts/min": Text("a minute", "je Minute"),
}
# The words of the vocabularies as a sentence or a drop-down list writes them. Each reads back.
WORDS = {
    "ball_screw": Text("ball screw", "Kugelgewindetrieb"),
    "belt": Text("belt", "Riemen"),
    "gearbox": Text("gearbox", "Getriebe"),
    "main_spindle": Text("main spindle", "Hauptspindel"),
    "servo_hydraulic": Text("servo-hydraulic", "servohydraulisch"),
    "encoder": Text("encoder", "Drehgeber"),
    "general": Text("general", "allgemein"),
    "light": Text("light", "leicht"),
    "medium": Text("medium", "mittel"),
    "heavy": Text("heavy", "schwer"),
    "uniform": Text("uniform", "gleichförmig"),
    "nonuniform": Text("nonuniform", "ungleichförmig"),
    "shock": Text("with shocks", "stoßend"),
    "pulsating": Text("pulsating", "schwellend"),
    "alternating": Text("alternating", "wechselnd"),
    "high": Text("high", "hoch"),
    "highest": Text("highest", "am höchsten"),
    "mains": Text("mains", "Netz"),
    "inverter": Text("inverter", "Umrichter"),
    "true": Text("yes", "ja"),
    "false": Text("no", "nein"),
    "low": Text("low", "niedrig"),
    "servo": Text("servo", "Servo"),
    "jaw": Text("jaw", "Klaue"),
    "bellows": Text("bellows", "Metallbalg"),
    "disc": Text("disc", "Lamelle"),
    "slit": Text("slit", "Federsteg"),
    "oldham": Text("Oldham", "Kreuzschieber"),
    "safety": Text("safety", "Sicherheit"),
    "pin": Text("pin", "Bolzen"),
    "gear": Text("gear", "Zahn"),
    "tyre": Text("tyre", "Reifen"),
    "grid": Text("grid", "Gitter"),
    "sleeve": Text("sleeve", "Hülse"),
    "chain": Text("chain", "Kette"),
    "friction": Text("clamp", "Klemmung"),
    "friction_key": Text("clamp and key", "Klemmung und Passfeder"),
    "key": Text("key", "Passfeder"),
    "setscrew": Text("set screw", "Gewindestift"),
    "aluminium": Text("aluminium", "Aluminium"),
    "steel": Text("steel", "Stahl"),
    "cast_iron": Text("cast iron", "Gusseisen"),
}


def unit_name(unit: str, language: Language) -> str:
    """A stored unit as a heading or a table writes it."""
    return _UNIT_NAMES[unit].to(language) if unit in _UNIT_NAMES else unit


def unit_after_number(column: Column, language: Language) -> str:
    unit = column.unit
    return (
        "" if unit is None else f" {_UNITS_IN_A_SENTENCE.get(unit, Text(unit, unit)).to(language)}"
    )


def labelled(column: Column) -> Text:
    """The label, with the name that heads the column in the template and in SQL."""
    return Text(f"“{column.label.en}” ({column.name})", f"„{column.label.de}“ ({column.name})")

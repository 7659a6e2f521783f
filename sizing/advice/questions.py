"""For an axis in review: the sentence that says what to find out."""

import polars as pl

from schemas.axes import AXIS_COLUMNS
from schemas.catalog import GRIP_COLUMNS, PART_COLUMNS
from schemas.column import Column
from schemas.labels import WORDS, labelled, unit_after_number
from schemas.text import Language, Text
from sizing.engine.phrases import Phrase, phrase, say_first
from sizing.verdicts.unknowns import OPEN_QUESTIONS

_CATALOG_COLUMNS = PART_COLUMNS | GRIP_COLUMNS
_BOUNDS = {
    "at_most": Text("at most ", "höchstens "),
    "at_least": Text("at least ", "mindestens "),
    "is": Text("", ""),
}
# A table row that starts just above a whole number is tried at a thousandth more.
_ABOVE = {"gear_ratio": Text("above ", "mehr als ")}
# Where the label alone would not tell a person what to do.
_ASKED = {
    "machine_class": Text(
        "Find out what kind of machine it drives", "Klären, was für eine Maschine sie antreibt"
    ),
    "motor_peak_torque_nm": Text(
        "Look up the motor's peak or breakdown torque in its data sheet",
        "Das Spitzen- oder Kippmoment im Datenblatt des Motors nachschlagen",
    ),
    "can_jam": Text(
        "Find out whether the load can jam or collide",
        "Klären, ob die Last blockieren oder kollidieren kann",
    ),
    "motor_class": Text(
        "Find out whether it is a servo or an induction motor",
        "Klären, ob es ein Servo- oder ein Asynchronmotor ist",
    ),
    "stiffness_need": Text(
        "Decide how stiff the axis must be", "Festlegen, wie steif die Achse sein muss"
    ),
    "load_inertia_ratio": Text(
        "Read the inertia ratio from the drive's autotuning",
        "Das Trägheitsverhältnis im Autotuning des Reglers ablesen",
    ),
    "drive_shaft_mm": Text("Measure the motor's shaft", "Die Motorwelle messen"),
    "load_shaft_mm": Text("Measure the driven shaft", "Die angetriebene Welle messen"),
}
# Where the answer is not the very thing that one sees.
_INSTRUCTIONS = {
    "upstream_ratio": Text(
        "Look whether the coupling sits on the motor's shaft. If so, write 1 under {label}; "
        "if not, the gear's ratio.",
        "Nachsehen, ob die Kupplung auf der Motorwelle sitzt. Wenn ja, unter {label} 1 eintragen, "
        "sonst die Übersetzung des Getriebes.",
    ),
    "fail_safe_required": Text(
        "Look whether a brake on the load's side holds the load, and answer that in the survey. "
        "Only with such a brake may {label} be “no”.",
        "Nachsehen, ob eine Bremse auf der Lastseite die Last hält, und das im Erhebungsbogen "
        "beantworten. Nur mit einer solchen Bremse darf {label} „nein“ sein.",
    ),
    "torsion_checked": Text(
        "Ask the machine's or the coupling's maker for a torsional calculation. If it approves "
        "this coupling, write “yes” under {label}.",
        "Beim Hersteller der Maschine oder der Kupplung eine Drehschwingungsrechnung anfordern. "
        "Bestätigt sie diese Kupplung, unter {label} „ja“ eintragen.",
    ),
}

_is_unmatched = (pl.col("verdict") == "review") & (pl.col("parts_matched") == 0)
_ADD_PART = Text(
    "enter its data sheet in the survey or in a catalog of your own",
    "ihr Datenblatt im Erhebungsbogen oder in einem eigenen Katalog eintragen",
)
_NAMES = (
    phrase(
        "Check the name on the coupling. If it is {suggestion}, write that in the axis list; "
        f"else {_ADD_PART.en}.",
        "Den Namen an der Kupplung prüfen. Ist es {suggestion}, so in die Liste schreiben; "
        f"sonst {_ADD_PART.de}.",
        _is_unmatched & pl.col("suggestion").is_not_null(),
    ),
    phrase(
        "Read the size off the coupling, and name it in full in the axis list.",
        "Die Größe an der Kupplung ablesen und sie in der Liste vollständig benennen.",
        _is_unmatched & pl.col("miss").is_in(["size_missing", "ambiguous"]),
    ),
    phrase(
        f"Check the name on the coupling. If it is right, {_ADD_PART.en}.",
        f"Den Namen an der Kupplung prüfen. Stimmt er, {_ADD_PART.de}.",
        _is_unmatched,
    ),
    phrase(
        "Check the motor's type code. If it is right, "
        "enter its torques in the survey or the axis list.",
        "Den Motortyp prüfen. Stimmt er, seine Momente im Erhebungsbogen oder in der Liste "
        "eintragen.",
        (pl.col("settle_column") == "motor_peak_torque_nm")
        & pl.col("motor_type_code").is_not_null()
        & pl.col("T_AN.high").is_infinite(),
    ),
)
_MORE_UNKNOWNS = phrase(
    "No single value settles it; next come: {open}.",
    "Kein einzelner Wert genügt; danach folgen: {open}.",
    pl.col("settle_bound").is_null() & pl.col("unknowns").str.contains(",", literal=True),
)
# The column `unknowns` has them all.
_NAMED_UNKNOWNS = 4
_first = (
    pl.when(pl.col("settle_in") == "list")
    .then("settle_column")
    .otherwise(pl.format("{}.{}", "settle_in", "settle_column"))
)
_leading = pl.col("unknowns").str.split_exact(", ", _NAMED_UNKNOWNS - 1).struct
_next_unknowns = pl.concat_str(
    (pl.when(_leading[n] != _first).then(_leading[n]) for n in range(_NAMED_UNKNOWNS)),
    separator=", ",
    ignore_nulls=True,
)


def _passes_if(column: Column, bound: str) -> Text:
    if column.dtype is not pl.Float64:
        words = _BOUNDS[bound]
        return Text(
            f"it passes with {words.en}“{{settle_word}}”",
            f"sie besteht bei {words.de}„{{settle_word}}“",
        )
    words = _ABOVE.get(column.name, _BOUNDS[bound])
    value = "{whole_value}" if column.name in _ABOVE else "{settle_value}"
    return Text(
        f"it passes with {words.en}{value}{unit_after_number(column, 'en')}",
        f"sie besteht bei {words.de}{value}{unit_after_number(column, 'de')}",
    )


def _question(place: str, name: str, bound: str | None) -> Text:
    if place == "maker":
        return OPEN_QUESTIONS[name].advice
    if name == "coupling":
        return Text(
            "Name the coupling in full in the axis list, with its spider and hub.",
            "Die Kupplung in der Liste vollständig benennen, mit Zahnkranz und Nabe.",
        )
    column = (AXIS_COLUMNS if place == "list" else _CATALOG_COLUMNS)[name]
    label = labelled(column)
    if place == "list" and (told := _INSTRUCTIONS.get(name)):
        return Text(told.en.format(label=label.en), told.de.format(label=label.de))
    if place != "list":
        en = f"Get {label.en} from the maker and add it to the catalog"
        de = f"{label.de} beim Hersteller erfragen und im Katalog ergänzen"
    elif asked := _ASKED.get(name):
        en, de = f"{asked.en}, and fill in {label.en}", f"{asked.de}, und {label.de} ergänzen"
    else:
        en, de = f"Fill in {label.en}", f"{label.de} ergänzen"
    if not bound and (words := [WORDS.get(word, Text(word, word)) for word in column.words]):
        choice = Text(*(", ".join(spelt) for spelt in zip(*words, strict=True)))
        return Text(f"{en} with one of: {choice.en}.", f"{de}, mit einem von: {choice.de}.")
    if not bound:
        return Text(f"{en}.", f"{de}.")
    passes = _passes_if(column, bound)
    return Text(f"{en}: {passes.en}.", f"{de}: {passes.de}.")


def _labels(unknowns: pl.Expr, language: Language) -> pl.Expr:
    in_catalog = Text("catalog", "Katalog").to(language)
    labels = {name: column.label.to(language) for name, column in AXIS_COLUMNS.items()}
    labels |= {
        f"catalog.{n}": f"{c.label.to(language)} ({in_catalog})"
        for n, c in _CATALOG_COLUMNS.items()
    }
    labels |= {
        f"maker.{name}": question.label.to(language) for name, question in OPEN_QUESTIONS.items()
    }
    marked = {f" {name},": f" {label}," for name, label in labels.items()}
    return (" " + unknowns + ",").str.replace_many(marked).str.strip_chars(" ,")


def questions(results: pl.DataFrame, language: Language) -> pl.DataFrame:
    """The `question` to ask first, and the `next_unknowns` if no single value settles it."""
    keys = ("settle_in", "settle_column", "settle_bound")
    cases = results.select(keys).drop_nulls("settle_column").unique().sort(keys).rows()
    phrases = [
        Phrase(
            _question(*case),
            pl.all_horizontal(pl.col(k).eq_missing(v) for k, v in zip(keys, case, strict=True)),
        )
        for case in cases
    ]
    results = results.with_columns(
        pl.col("settle_word").replace({word: text.to(language) for word, text in WORDS.items()}),
        whole_value=pl.col("settle_value").floor(),
        open=_labels(_next_unknowns, language),
    )
    return pl.DataFrame(
        {
            "question": say_first(results, [*_NAMES, *phrases], language),
            "next_unknowns": say_first(results, [_MORE_UNKNOWNS], language),
        }
    )

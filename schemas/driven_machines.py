"""Free text that names a driven machine, in English, German and Polish."""

import polars as pl

# Patterns for text in lower case and without accents.
_ENGLISH = (
    "pump fan blower exhauster ventilator compressor conveyor conveyer elevator hoist crane winch "
    "agitator stirrer mixer blender kneader aerator crusher shredder granulator extruder "
    "centrifuge pulveri[sz]er (?:ball|hammer|rod|coal|cement).?mill roller.table rotary.valve"
)
# These also end a compound, as in "Kühlwasserpumpe".
_GERMAN = (
    "pumpe lue?fter ventilator geblae?se verdichter kompressor foe?rderer foe?rderband "
    "transportband foe?rderschnecke becherwerk elevator rollgang rollenbahn hubwerk kran seilwinde "
    "rue?hrwerk rue?hrer mischer kneter brecher mue?hle schredder zerkleinerer extruder zentrifuge "
    "zellenradschleuse"
)
_POLISH = (
    "pomp wentylator dmuchaw sprezar(?:k|ek) kompresor przenosnik tasmociag transporter podnosnik "
    "wciagnik wciagark suwnic mieszadl mieszalnik mieszark kruszark mlyn rozdrabniacz wytlaczark "
    "wirowk samotok"
)
_INFLECTED = (
    f"(?:{_ENGLISH})s?",
    f"[a-z]*(?:{_GERMAN})(?:e?[ns]|e)?(?:antrieb|motor)?",
    f"(?:{_POLISH})(?:[aeioy]|ow)?",
)
_MACHINE = f"(?:^|[^a-z])(?:{'|'.join(_INFLECTED)})(?:[^a-z]|$)".replace(" ", "|")
_POSITIONING = r"ser[vw]o|screw|schraub|gewinde|kgt|srub|spind(?:le|el)|wrzecion|en[ck]oder|geber"


def names_driven_machine(text: pl.Expr) -> pl.Expr:
    """Whether `text` names a pump, a fan or the like, and no servo, screw, spindle or encoder.

    >>> texts = pl.Series(["Kühlwasserpumpe 2", "Napęd pompy", "Servo conveyor", "Pumpkin"])
    >>> pl.select(names_driven_machine(pl.lit(texts))).to_series().to_list()
    [True, True, False, False]
    """
    return _bare(text).str.contains(_MACHINE) & ~names_positioning(text)


def names_positioning(text: pl.Expr) -> pl.Expr:
    return _bare(text).str.contains(_POSITIONING)


def _bare(text: pl.Expr) -> pl.Expr:
    bare = text.str.normalize("NFKD").str.to_lowercase().str.replace_all(r"\p{M}", "")
    return bare.str.replace_many({"ł": "l", "_": " "})

"""How to find each value, in a few words. Their order is that of the columns."""

from schemas.text import Text

_SHAFT = Text("measure it beside the hub", "neben der Nabe messen")
_ALIGNMENT = Text("from the alignment record", "aus dem Ausrichtprotokoll")
_RATIO = Text("i on the gear's nameplate", "i auf dem Typenschild des Getriebes")

AXIS_HINTS = {
    "coupling": Text(
        "from a hub or the stores' record: series, size, and if you can the spider's hardness and "
        "the hubs' type (ROTEX 28 92ShA 1 St)",
        "laut Nabe oder Lagerkarte: Baureihe, Größe und möglichst Härte des Zahnkranzes und "
        "Nabenart (ROTEX 28 92ShA 1 St)",
    ),
    "machine_class": Text(
        "what is driven, such as centrifugal pump, fan or conveyor",
        "was angetrieben wird, etwa Kreiselpumpe, Ventilator oder Förderer",
    ),
    "on_motor_shaft": Text(
        "no if a gear or belt lies between motor and coupling",
        "nein, wenn zwischen Motor und Kupplung ein Getriebe oder Riemen liegt",
    ),
    "upstream_ratio": _RATIO,
    "application": Text(
        "ball screw, belt, gearbox or main spindle; a pump or fan is general",
        "Kugelgewindetrieb, Riemen, Getriebe oder Hauptspindel; Pumpe und Lüfter sind allgemein",
    ),
    "motor_class": Text("the mains, an inverter or a servo drive", "Netz, Umrichter oder Servo"),
    "fail_safe_required": Text(
        "yes only if it would hold the load with the coupling broken",
        "ja nur, wenn sie die Last auch bei gebrochener Kupplung hält",
    ),
    "is_vertical": Text(
        "yes if a load would fall or run back without the coupling",
        "ja, wenn ohne die Kupplung eine Last fiele oder zurückliefe",
    ),
    "trip_torque_nm": Text("read the coupling's scale", "die Skala der Kupplung ablesen"),
    "drive_shaft_mm": _SHAFT,
    "load_shaft_mm": _SHAFT,
    "can_jam": Text(
        "yes if the load can block or crash", "ja, wenn die Last festsitzen oder auffahren kann"
    ),
    "shock": Text(
        "light (pump, fan), medium (mixer) or heavy (crusher)",
        "leicht (Pumpe, Lüfter), mittel (Mischer) oder schwer (Brecher)",
    ),
    "motion": Text(
        "uniform, nonuniform (start and stop) or with shocks",
        "gleichförmig, ungleichförmig (Start und Stopp) oder stoßend",
    ),
    "starts_per_min": Text("in the busiest hour", "zur stärksten Zeit"),
    "ambient_temp_c": Text("on a hot day", "an einem heißen Tag"),
    "starts_under_load": Text(
        "yes if it starts full or against pressure", "ja, wenn sie gefüllt oder gegen Druck anläuft"
    ),
    "gear_ratio": _RATIO,
    "load_cycle": Text(
        "alternating if it reverses, else pulsating",
        "wechselnd, wenn sie reversiert, sonst schwellend",
    ),
    "spider_wear_mm": Text("with a feeler gauge", "mit der Fühlerlehre"),
    "shaft_gap_mm": Text("from end to end", "von Ende zu Ende"),
    "motor_type_code": Text("on the motor's nameplate", "auf dem Typenschild des Motors"),
    "motor_rated_torque_nm": Text("the larger of M0 and MN", "das größere von M0 und MN"),
    "motor_peak_torque_nm": Text(
        "the limit in the drive, or the breakdown torque",
        "die Grenze im Regler oder das Kippmoment",
    ),
    "rated_speed_rpm": Text("on the motor's nameplate", "auf dem Typenschild des Motors"),
    "max_speed_rpm": Text("the limit in the drive", "die Grenze im Regler"),
    "load_inertia_ratio": Text(
        "load over motor, from the drive's autotuning", "Last zu Motor, aus dem Autotuning"
    ),
    "motor_inertia_kgm2": Text("1 kg·cm² is 0.0001", "1 kg·cm² ist 0,0001"),
    "load_inertia_kgm2": Text("ask the machine's maker", "den Maschinenbauer fragen"),
    "moving_mass_kg": Text("slide and heaviest workpiece", "Schlitten und schwerstes Werkstück"),
    "lead_mm": Text("the travel in one turn", "der Weg je Umdrehung"),
    "load_torque_nm": Text("what the drive shows at full load", "Anzeige des Reglers bei Volllast"),
    "stiffness_need": Text(
        "normal: handling; high: feed; highest: grinding",
        "normal: Handling; hoch: Vorschub; am höchsten: Schleifen",
    ),
    "shaft_fit": Text("on the drawing", "laut Zeichnung"),
    "torsion_checked": Text(
        "yes if the maker has calculated the vibrations",
        "ja, wenn der Hersteller die Schwingungen berechnet hat",
    ),
    "radial_misalignment_mm": _ALIGNMENT,
    "angular_misalignment_deg": _ALIGNMENT,
    "axial_misalignment_mm": _ALIGNMENT,
    "operating_factor": Text("ask the machine's designer", "den Konstrukteur fragen"),
}

_OF_ONE_BORE = Text(
    "clamping hubs only: one row for each bore", "nur Klemmnaben: eine Zeile je Bohrung"
)
_SOURCE = Text("the data sheet's title and page", "Titel und Seite des Datenblatts")

COUPLING_HINTS = {
    "kind": Text(
        "jaw, bellows, disc, pin, tyre, gear or another",
        "Klaue, Metallbalg, Lamelle, Bolzen, Reifen oder eine andere",
    ),
    "hub_connection": Text(
        "clamp, key, both, or set screw", "Klemmung, Passfeder, beides oder Gewindestift"
    ),
    "backlash_free": Text("yes only if the maker says so", "ja nur, wenn der Hersteller es sagt"),
    "rated_torque_nm": Text("T_KN, or nominal torque", "T_KN im Datenblatt"),
    "max_speed_rpm": Text("n max, for this build", "n max, für diese Ausführung"),
    "maker": Text(
        "JAKOB and MISUMI are sized by their own rules",
        "JAKOB und MISUMI werden nach eigener Regel geprüft",
    ),
    "max_torque_nm": Text(
        "T_Kmax. Matters if the axis can jam", "T_Kmax. Zählt, wenn die Achse blockieren kann"
    ),
    "bore_max_mm": Text(
        "with it, the part is offered for other axes too",
        "damit wird das Teil auch für andere Achsen angeboten",
    ),
    "bore_mm": _OF_ONE_BORE,
    "friction_torque_nm": Text("T_R on that bore", "T_R bei dieser Bohrung"),
    "source": _SOURCE,
}

MOTOR_HINTS = {
    "rated_torque_nm": Text("MN, at the rated speed", "MN, bei Nenndrehzahl"),
    "stall_torque_nm": Text(
        "M0, if given. The larger torque counts", "M0, falls angegeben. Das größere Moment zählt"
    ),
    "peak_torque_nm": Text("M max of the motor itself", "M max des Motors selbst"),
    "rated_speed_rpm": AXIS_HINTS["rated_speed_rpm"],
    "inertia_kgm2": AXIS_HINTS["motor_inertia_kgm2"],
    "shaft_mm": Text("the diameter of the shaft end", "der Durchmesser des Wellenendes"),
    "source": _SOURCE,
}

FROM_THE_PAPERS = Text("from the data sheet or manual", "laut Datenblatt oder Handbuch")

"""How to find each value, in a line. Their order is that of the columns."""

from schemas.text import Text

_SHAFT = Text(
    "With a calliper, beside the hub. Lock out first.",
    "Mit dem Messschieber, neben der Nabe. Vorher freischalten.",
)
_ALIGNMENT = Text("From the alignment record.", "Aus dem Ausrichtprotokoll.")

AXIS_HINTS = {
    "coupling": Text(
        "Check series, size, spider and hub, on the coupling or in the order.",
        "Baureihe, Größe, Zahnkranz und Nabe prüfen, laut Kupplung oder Bestellung.",
    ),
    "motor_type_code": Text("On the motor's nameplate.", "Auf dem Typenschild des Motors."),
    "application": Text(
        "Ball screw, belt, gearbox, main spindle? A pump or fan is general.",
        "Kugelgewindetrieb, Riemen, Getriebe, Hauptspindel? Pumpe, Lüfter: allgemein.",
    ),
    "is_vertical": Text(
        "Does the coupling hold a weight, as on a hoist? Empty counts as no.",
        "Hält die Kupplung ein Gewicht, wie am Hubwerk? Leer gilt als nein.",
    ),
    "motor_class": Text(
        "Follow the cable: to a servo drive, an inverter or the mains.",
        "Dem Kabel folgen: zu Servoregler, Umrichter oder Netz.",
    ),
    "upstream_ratio": Text(
        "On the gear's nameplate. 1 if the coupling sits before the gear.",
        "Auf dem Typenschild des Getriebes. 1, wenn die Kupplung davor sitzt.",
    ),
    "motor_rated_torque_nm": Text(
        "Nameplate: the larger of M0 and MN.", "Typenschild: das größere von M0 und MN."
    ),
    "motor_peak_torque_nm": Text(
        "The limit in the drive. On the mains: the data sheet's breakdown torque.",
        "Die Grenze im Regler. Am Netz: das Kippmoment laut Datenblatt.",
    ),
    "rated_speed_rpm": Text("On the motor's nameplate.", "Auf dem Typenschild des Motors."),
    "max_speed_rpm": Text("The speed limit in the drive.", "Die Drehzahlgrenze im Regler."),
    "load_inertia_ratio": Text(
        "Load over motor: from the drive's autotuning, or both data sheets.",
        "Last zu Motor: aus dem Autotuning oder beiden Datenblättern.",
    ),
    "motor_inertia_kgm2": Text(
        "Data sheet. 1 kg·cm² is 0.0001 kg·m².", "Datenblatt. 1 kg·cm² ist 0,0001 kg·m²."
    ),
    "load_inertia_kgm2": Text(
        "What turns on the load side: ask the machine's maker.",
        "Was sich lastseitig dreht: den Maschinenbauer fragen.",
    ),
    "moving_mass_kg": Text(
        "Slide and heaviest workpiece, from the manual.",
        "Schlitten und schwerstes Werkstück, laut Handbuch.",
    ),
    "lead_mm": Text("The travel in one turn of the coupling.", "Der Weg je Kupplungsumdrehung."),
    "gear_ratio": Text("On the gearbox's nameplate: i.", "Auf dem Typenschild des Getriebes: i."),
    "load_torque_nm": Text(
        "What the drive shows at full load, in steady running.",
        "Anzeige des Reglers bei Volllast, im Dauerlauf.",
    ),
    "can_jam": Text(
        "Can the load block or crash while the motor drives?",
        "Kann die Last blockieren oder auffahren, während der Motor treibt?",
    ),
    "stiffness_need": Text(
        "Normal: handling, spindles. High: feed axes. Highest: grinding, measuring.",
        "Normal: Handling, Spindeln. Hoch: Vorschub. Am höchsten: Schleifen, Messen.",
    ),
    "backlash_free_required": Text(
        "Yes if the axis must position exactly.", "Ja, wenn die Achse genau positionieren muss."
    ),
    "shock": Text(
        "Light: pumps, fans. Medium: mixers, conveyors. Heavy: crushers, presses.",
        "Leicht: Pumpen, Lüfter. Mittel: Mischer, Förderer. Schwer: Brecher, Pressen.",
    ),
    "motion": Text(
        "Uniform: steady. Nonuniform: start and stop. Shock: hard blows.",
        "Gleichförmig: stetig. Ungleichförmig: Start und Stopp. Stoßartig: Schläge.",
    ),
    "load_cycle": Text(
        "Alternating if the pump reverses, else pulsating.",
        "Wechselnd, wenn die Pumpe reversiert, sonst schwellend.",
    ),
    "starts_per_min": Text(
        "Count at the busiest time. 6 an hour is 0.1.",
        "Zur stärksten Zeit zählen. 6 je Stunde sind 0,1.",
    ),
    "starts_under_load": Text(
        "Does it start full, or against pressure?", "Läuft sie gefüllt oder gegen Druck an?"
    ),
    "running_hours_per_day": Text(
        "From the hour counter or the shift plan.", "Laut Stundenzähler oder Schichtplan."
    ),
    "ambient_temp_c": Text(
        "The air at the coupling, warm, on a hot day.",
        "Die Luft an der Kupplung, warmgelaufen, an einem heißen Tag.",
    ),
    "drive_shaft_mm": _SHAFT,
    "load_shaft_mm": _SHAFT,
    "shaft_keyway": Text(
        "Yes if both shafts have a key.", "Ja, wenn beide Wellen eine Passfeder haben."
    ),
    "shaft_fit": Text(
        "Drawing, or micrometer: k6 is just over size, h6 just under.",
        "Zeichnung oder Mikrometer: k6 liegt knapp über Maß, h6 knapp darunter.",
    ),
    "radial_misalignment_mm": _ALIGNMENT,
    "angular_misalignment_deg": _ALIGNMENT,
    "axial_misalignment_mm": _ALIGNMENT,
    "operating_factor": Text(
        "Nothing at the machine tells: ask its designer.",
        "An der Maschine nicht ablesbar: den Konstrukteur fragen.",
    ),
    "trip_torque_nm": Text(
        "On the scale of the safety coupling.", "Auf der Skala der Sicherheitskupplung."
    ),
}

_OF_ONE_BORE = Text(
    "Clamping hubs only: one row for each bore.", "Nur Klemmnaben: eine Zeile je Bohrung."
)
_SOURCE = Text("The data sheet's title and page.", "Titel und Seite des Datenblatts.")

COUPLING_HINTS = {
    "kind": Text(
        "Jaw, bellows, disc, pin, tyre, gear, …", "Klaue, Metallbalg, Lamelle, Bolzen, Reifen, …"
    ),
    "hub_connection": Text(
        "Clamp, key, both, or set screw.", "Klemmung, Passfeder, beides oder Gewindestift."
    ),
    "backlash_free": Text("Yes only if the maker says so.", "Ja nur, wenn der Hersteller es sagt."),
    "rated_torque_nm": Text("T_KN, or nominal torque.", "T_KN im Datenblatt."),
    "max_speed_rpm": Text("n max, for this build.", "n max, für diese Ausführung."),
    "maker": Text(
        "JAKOB and MISUMI are sized by their own rules.",
        "JAKOB und MISUMI werden nach eigener Regel geprüft.",
    ),
    "max_torque_nm": Text(
        "T_Kmax. Matters if the axis can jam.", "T_Kmax. Zählt, wenn die Achse blockieren kann."
    ),
    "bore_max_mm": Text(
        "With it, the part is offered for other axes too.",
        "Damit wird das Teil auch für andere Achsen angeboten.",
    ),
    "bore_mm": _OF_ONE_BORE,
    "friction_torque_nm": Text("T_R on that bore.", "T_R bei dieser Bohrung."),
    "source": _SOURCE,
}

MOTOR_HINTS = {
    "rated_torque_nm": Text("MN, at the rated speed.", "MN, bei Nenndrehzahl."),
    "stall_torque_nm": Text(
        "M0, if given. The larger torque counts.", "M0, falls angegeben. Das größere Moment zählt."
    ),
    "peak_torque_nm": Text("M max of the motor itself.", "M max des Motors selbst."),
    "rated_speed_rpm": AXIS_HINTS["rated_speed_rpm"],
    "inertia_kgm2": AXIS_HINTS["motor_inertia_kgm2"],
    "shaft_mm": Text("The diameter of the shaft end.", "Der Durchmesser des Wellenendes."),
    "source": _SOURCE,
}

FROM_THE_PAPERS = Text("From the data sheet or manual.", "Laut Datenblatt oder Handbuch.")

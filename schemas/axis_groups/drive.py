"""The motor and the load."""

import polars as pl

from schemas.column import Column, spellings
from schemas.text import Text

DRIVE = (
    Column(
        "motor_rated_torque_nm",
        pl.Float64,
        Text("Rated motor torque", "Motornennmoment"),
        "The motor's continuous torque, T_AN.",
        unit="Nm",
        above=0,
        at_most=1e7,
        aliases=spellings(
            "T_AN; M_N; Rated torque; Nominal torque; Nominal motor torque; Continuous torque; "
            "Nennmoment; Bemessungsmoment; Antriebsnennmoment; Moment znamionowy; "
            "Moment nominalny; Moment znamionowy silnika; Rated drive torque; Dauermoment"
        ),
    ),
    Column(
        "motor_peak_torque_nm",
        pl.Float64,
        Text("Peak motor torque", "Motorspitzenmoment"),
        "The motor's peak torque or the limit set in its drive, T_AS.",
        unit="Nm",
        above=0,
        at_most=1e7,
        aliases=spellings(
            "T_AS; M_max; Peak torque; Max torque; Max motor torque; Peak drive torque; "
            "Max drive torque; Spitzenmoment; Max Antriebsmoment; Max Motormoment; Max Moment; "
            "Antriebsspitzenmoment; Moment szczytowy; Moment szczytowy silnika; "
            "Moment maksymalny silnika; Maksymalny moment napędowy"
        ),
    ),
    Column(
        "motor_power_kw",
        pl.Float64,
        Text("Motor power", "Motorleistung"),
        "With the rated speed, it stands in for a missing rated torque.",
        unit="kW",
        above=0,
        at_most=1e6,
        aliases=spellings(
            "P_AN; P_N; Power; Rated power; Leistung; Nennleistung; Antriebsleistung; Moc; "
            "Moc silnika; Moc znamionowa; Rated motor power; Motornennleistung; "
            "Moc znamionowa silnika"
        ),
    ),
    Column(
        "rated_speed_rpm",
        pl.Float64,
        Text("Rated speed", "Nenndrehzahl"),
        "The motor's rated speed.",
        unit="rpm",
        above=0,
        at_most=1e6,
        aliases=spellings(
            "n_N; Nominal speed; Rated motor speed; Motornenndrehzahl; Bemessungsdrehzahl; "
            "Prędkość znamionowa; Obroty znamionowe; Rated rpm"
        ),
    ),
    Column(
        "max_speed_rpm",
        pl.Float64,
        Text("Maximum speed", "Maximaldrehzahl"),
        "The motor's highest speed in service.",
        unit="rpm",
        above=0,
        at_most=1e6,
        aliases=spellings(
            "n_max; Max motor speed; Top speed; Höchstdrehzahl; Max Motordrehzahl; "
            "Prędkość maksymalna; Obroty maksymalne; Max rpm"
        ),
    ),
    Column(
        "motor_inertia_kgm2",
        pl.Float64,
        Text("Motor inertia", "Trägheitsmoment Motor"),
        "The rotor's moment of inertia, with its brake.",
        unit="kg·m²",
        above=0,
        at_most=1e6,
        aliases=spellings(
            "J_Mot; J_M; J_A; Rotor inertia; Moment bezwładności silnika; "
            "Moment bezwładności wirnika; Drive inertia; Läuferträgheitsmoment; "
            "Trägheitsmoment Antrieb"
        ),
    ),
    Column(
        "upstream_ratio",
        pl.Float64,
        Text("Upstream ratio", "Vorgeschaltete Übersetzung"),
        "The reduction of a belt or gear between motor and coupling; 1 if empty.",
        above=0,
        at_most=1e5,
        aliases=spellings("Vorübersetzung; Przełożenie wstępne"),
    ),
    Column(
        "load_torque_nm",
        pl.Float64,
        Text("Load torque", "Lastmoment"),
        "The steady torque of the load at the coupling, T_L.",
        unit="Nm",
        at_least=0,
        at_most=1e7,
        aliases=spellings("T_L; M_L; Moment obciążenia; T_LN; Rated load torque; Lastnennmoment"),
    ),
    Column(
        "load_peak_torque_nm",
        pl.Float64,
        Text("Peak load torque", "Lastspitzenmoment"),
        "A shock from the load side, T_LS. Not the motor's brake.",
        unit="Nm",
        at_least=0,
        at_most=1e7,
        aliases=spellings(
            "T_LS; Max load torque; Max Lastmoment; Moment szczytowy obciążenia; Spitzenmoment Last"
        ),
    ),
    Column(
        "load_inertia_kgm2",
        pl.Float64,
        Text("Load inertia", "Trägheitsmoment Last"),
        "The inertia of the rotating load, at coupling speed.",
        unit="kg·m²",
        at_least=0,
        at_most=1e6,
        aliases=spellings(
            "J_L; Moment bezwładności obciążenia; Fremdträgheitsmoment; Trägheitsmoment Abtrieb"
        ),
    ),
    Column(
        "moving_mass_kg",
        pl.Float64,
        Text("Moving mass", "Bewegte Masse"),
        "Slide and workpiece. 0 says that the load inertia includes them.",
        unit="kg",
        at_least=0,
        at_most=1e7,
        aliases=spellings(
            "Mass; Moved mass; Load mass; Slide mass; Masse; Schlittenmasse; Masa; Masa ruchoma; "
            "m_Sl; Moving weight; Masse Schlitten; Masa przesuwna"
        ),
    ),
    Column(
        "lead_mm",
        pl.Float64,
        Text("Lead", "Steigung"),
        "The travel for one turn of the coupling.",
        unit="mm",
        above=0,
        at_most=1e5,
        aliases=spellings(
            "Screw lead; Pitch; Screw pitch; Spindelsteigung; Gewindesteigung; Skok; Skok śruby; "
            "Ball screw lead; Ball screw pitch; Skok gwintu; Skok śruby kulowej"
        ),
    ),
    Column(
        "gear_ratio",
        pl.Float64,
        Text("Gear ratio", "Getriebeübersetzung"),
        "The ratio of the gearbox that the coupling drives.",
        above=0,
        at_most=1e5,
        aliases=spellings(
            "Gearbox ratio; Übersetzung; Przełożenie; Przełożenie przekładni; Gear ratio i; "
            "Übersetzung i; Getriebeübersetzung i; Übersetzungsverhältnis"
        ),
    ),
    Column(
        "motor_type_code",
        pl.String,
        Text("Motor type code", "Motortyp"),
        "A servo motor's type code. The motor catalog then supplies its figures.",
    ),
    Column(
        "motor_iec_frame",
        pl.String,
        Text("IEC frame", "IEC-Baugröße"),
        "The frame of a standard motor, such as 132M. It supplies the drive shaft.",
    ),
    Column(
        "motor_class",
        pl.String,
        Text("Motor class", "Motorart"),
        "A servo motor, or an induction motor on an inverter or on the mains.",
        words=("servo", "inverter", "mains"),
    ),
    Column(
        "motor_brake_torque_nm",
        pl.Float64,
        Text("Motor brake torque", "Bremsmoment Motor"),
        "The torque of the holding brake on the motor.",
        unit="Nm",
        at_least=0,
        at_most=1e7,
    ),
    Column(
        "load_inertia_ratio",
        pl.Float64,
        Text("Load inertia ratio", "Trägheitsverhältnis Last zu Motor"),
        "Load over motor inertia, as a drive's autotuning shows it.",
        above=0,
        at_most=1e6,
    ),
)

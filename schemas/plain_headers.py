"""The plain headers of motor and asset lists, and the look-alikes that stand beside them.

Plants use these words for other things too. So none takes the place of a name, label or alias,
and `flows.tables.plain_matching` says when one counts. Of several, the earliest here wins.
"""

from schemas.column import spellings

AXIS_NAMES = spellings(
    "Tag; Tag no; Tag ID; Tag name; Motor tag; Motor tag no; Equipment tag; Equipment tag no; "
    "Asset tag; Motor ID; Drive ID; KKS; KKS-Nr; AKZ; Anlagenkennzeichen; BMK; "
    "Betriebsmittelkennzeichen; Kennzeichen; Oznaczenie technologiczne; Nr technologiczny; "
    "Symbol technologiczny; Asset ID; Asset no; Asset code; Equipment ID; Equipment code; "
    "Motor no; Drive no; Antriebs-Nr; Nr silnika; Nr napędu; Oznaczenie napędu; Inventory no; "
    "Inventar-Nr; Inv-Nr; Nr inwentarzowy; Nr inw; Asset; Functional location; Technischer Platz; "
    "Repère; Sigla"
)

# What stands beside the unit. A power is never read without its unit, since it may be kW or hp.
POWER_NAMES = spellings(
    "Rating; Motor rating; Rated; Motor; Rated output; Motor output; Output; Nameplate; "
    "Nameplate power; Power; Motor power; Rated power; Nominal power; Leistung; Nennleistung; "
    "Bemessungsleistung; Moc; Potencia; Potencia nominal; Potencia del motor; Puissance; "
    "Puissance nominale; Potenza; Potenza nominale; P; P2"
)
SPEED_NAMES = spellings(
    "Full load speed; Full load; FL; FL speed; Rated; Nameplate; Nameplate speed; Motor speed; "
    "Motor; Speed; Motordrehzahl; Drehzahl; Prędkość obrotowa silnika; Prędkość obrotowa; Obroty; "
    "Obroty silnika; Prędkość; Velocidad nominal; Velocidad; Velocidade; Rotação; Vitesse; "
    "Velocità"
)
ONLY_WITH_UNIT = spellings("Rated; Motor; Nameplate; Output; P; P2; Full load; FL")

DRIVEN_MACHINE_NAMES = spellings(
    "Driven machine; Driven equipment; Driven load; Load type; Type of load; Motor used in; "
    "Used in; Used for; Motor application; Service; Arbeitsmaschine; Angetriebene Maschine; "
    "Verwendung; Verwendungszweck; Maszyna napędzana; Urządzenie napędzane; Przeznaczenie; "
    "Aplicación; Aplicação; Applicazione; Máquina accionada; Servicio"
)
# Only beside a nameplate: in a list of spare parts these describe the part.
DESCRIPTION_NAMES = spellings(
    "Service description; Equipment description; Equipment name; Motor description; Description; "
    "Asset description; Asset name; Function; Aggregat; Benennung; Bezeichnung; Beschreibung; "
    "Funktion; Nazwa urządzenia; Urządzenie; Nazwa; Opis; Descripción; Descrição; Descrizione; "
    "Désignation"
)

# For these columns even the labels are plain headers, and only the name itself is certain.
PLAIN_HEADERS = {
    "motor_type_code": spellings(
        "Type code; Motor model; Motor model no; Motor order no; Motor order code; Motor part no; "
        "Motor designation; MLFB; Motor MLFB; Typenschlüssel; Motortypenschlüssel; Motormodell; "
        "Motorbezeichnung; Motorbestellnummer; Model silnika; Oznaczenie silnika; Kod silnika; "
        "Motor type; Motortype; Typ silnika; Servo motor; Serwosilnik; Motor; Silnik"
    ),
    "motor_iec_frame": spellings(
        "IEC frame size; IEC size; Motor frame; Motor frame size; Frame size; Frame; Frame no; "
        "Motorbaugröße; Baugröße; BG; Achshöhe; Wielkość mechaniczna; Wielkość mechaniczna "
        "silnika; Wielkość silnika; Wznios; Wznios osi wału; Korpus; Carcasa; Tamaño de carcasa; "
        "Tamaño carcasa; Armazón; Carcaça; Tamanho da carcaça; Carcasse; Taille de carcasse; "
        "Hauteur d'axe; Grandezza; Grandezza motore; Carcassa; Altezza d'asse"
    ),
    "motor_class": spellings(
        "Kind of motor; Motorklasse; Rodzaj silnika; Starting method; Start method; Starter; "
        "Starter type; Motor control; Anlaufart; Ansteuerung; Sposób rozruchu; Rodzaj rozruchu; "
        "Rodzaj zasilania"
    ),
    "motor_brake_torque_nm": spellings(
        "Brake torque; Holding brake torque; Holding brake; Bremsmoment; Haltebremse; "
        "Haltemoment Bremse; Moment hamulca; Moment hamulca silnika; Moment trzymający hamulca"
    ),
    "load_inertia_ratio": spellings(
        "Inertia ratio; Load to motor inertia ratio; Inertia mismatch; Trägheitsverhältnis; "
        "Lastträgheitsverhältnis; Stosunek bezwładności; Współczynnik bezwładności"
    ),
    "running_hours_per_day": spellings(
        "Running hours per day; Running hours/day; Operating hours per day; Operating hours/day; "
        "Hours per day; Hours a day; Hours/day; Hrs/day; h/day; h/d; Daily running hours; "
        "Running hours h/day; Operating hours h/day; Betriebsstunden h/Tag; "
        "Betriebsstunden pro Tag; Betriebsstunden/Tag; Stunden pro Tag; Stunden/Tag; Std/Tag; "
        "h/Tag; Laufzeit h/Tag; Laufzeit pro Tag; Tägliche Betriebsdauer; Godziny pracy na dobę; "
        "Godzin na dobę; Czas pracy na dobę; Czas pracy h/dobę; h/dobę"
    ),
    "is_vertical": spellings(
        "Vertical; Vertikal; Senkrecht; Vertikale Achse; Hängende Achse; Oś pionowa; Pionowa"
    ),
    "can_jam": spellings(
        "Jamming possible; Jam risk; Blockieren möglich; Blockiergefahr; Kollisionsgefahr; "
        "Możliwość zablokowania; Ryzyko zablokowania"
    ),
    "fail_safe_required": spellings(
        "Fail-safe; Durchschlagsicher; Durchschlagsicherheit; Durchschlagsicherheit erforderlich; "
        "Odporność na przebicie; Wymagana odporność na przebicie"
    ),
    "plug_in_required": spellings(
        "Plug-in; Blind assembly; Steckbar; Axial steckbar; Steckbarkeit erforderlich; "
        "Blindmontage; Montaż wtykowy; Wymagany montaż wtykowy"
    ),
    "stiffness_need": spellings(
        "Stiffness requirement; Required stiffness; Steifigkeitsanforderung; "
        "Geforderte Steifigkeit; Wymagana sztywność"
    ),
    "criticality_class": spellings(
        "Criticality; Asset criticality; Criticality rating; ABC indicator; ABC class; ABC; "
        "Kritikalität; ABC-Kennzeichen; ABC-Klasse; Krytyczność; Klasa krytyczności; Wskaźnik ABC; "
        "Criticidad; Criticidade; Criticité; Criticità"
    ),
}
# These give `motor_class` if they hold its words.
CLASS_OR_TYPE_CODE = spellings("Motor type; Motortyp; Motortype; Typ silnika")
# These give a type code only if their cells look like one.
BARE_MOTOR = spellings("Motor; Silnik")

# In a motor list these are the motor's own, though an axis list means our columns by them.
SERVICE_FACTOR = spellings("Service factor; Betriebsfaktor; Współczynnik pracy")
OTHER_SERVICE_FACTORS = spellings(
    "Servicefaktor; Factor de servicio; Fator de serviço; Facteur de service; Fattore di servizio"
)
MOTOR_MASS = spellings("Mass; Masse; Masa")
# Ours: it covers the usual nameplates, 1.0, 1.15 and 1.25.
HIGHEST_MOTOR_SERVICE_FACTOR = 1.25

# Data of the motor and its supply. They resemble our columns, but get no hint.
MOTOR_DATA = spellings(
    "Mass; Masse; Masa; Weight; Motor weight; Net weight; Gross weight; Motor mass; Gewicht; "
    "Motorgewicht; Waga; "
    "Waga silnika; Ciężar; Masa silnika; Peso; Poids; Frequency; Freq; Mains frequency; "
    "Supply frequency; Line frequency; Rated frequency; Frequenz; Netzfrequenz; Nennfrequenz; "
    "Częstotliwość; Frecuencia; Frequência; Fréquence; Frequenza; Power factor; Leistungsfaktor; "
    "Współczynnik mocy; Factor de potencia; Motor service factor; Starting time; Anlaufzeit; "
    "Czas rozruchu; Starting current; Anlaufstrom; Prąd rozruchowy; Temperature rise; "
    "Temperature class; Temperaturklasse; Grease; Grease quantity; Fettmenge; Ilość smaru; "
    "Synchronous speed; Sync speed; Sync RPM; Synchrondrehzahl; Prędkość synchroniczna"
)

"""The input tables, as data. The reader, the template and the docs are all made from this."""

from dataclasses import dataclass, replace
from typing import Literal

Kind = Literal[
    "text", "date", "volume", "count", "days", "months", "weight", "money", "density", "strength"
]


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    description: str
    synonyms: tuple[str, ...] = ()  # the earlier wins
    required: bool = False
    # An unreadable value is an error. Otherwise it is a warning, and counts as blank.
    strict: bool = True
    # Another way to give a field, so not in the template.
    stands_for: str | None = None
    in_template: bool = True  # false for what only an export has

    @property
    def key(self) -> str:
        return self.name.lower().replace(" ", "_")

    @property
    def option(self) -> str:
        return self.key.replace("_", "-")

    @property
    def numeric(self) -> bool:
        return self.kind not in ("text", "date")


@dataclass(frozen=True)
class TableSpec:
    name: str
    row: str
    fields: tuple[Field, ...]
    quantity: str | None  # the field that a real row always has a number in
    label: str = "car"  # the field that names a row
    aliases: tuple[str, ...] = ()  # other names for its sheet

    @property
    def option(self) -> str:
        return self.name.lower().replace(" ", "-")

    def __getitem__(self, key: str) -> Field:
        return next(field for field in self.fields if field.key == key)


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _car_fields(description: str, required: bool) -> tuple[Field, ...]:
    whole = "Car ID, Car No, Car #, Car Number, Railcar, Equipment, Equipment ID, "
    whole += "Railcar No, Railcar Number, Railcar ID"
    mark = "Car Initial, Equipment Initial, Init, Mark, Initial, Reporting Mark, "
    mark += "Car Initials, Equipment Initials"
    number = "Car Nbr, Equipment Number, Equipment Nbr, Equipment No, Number, Nbr"
    return (
        Field("Car", "text", description, _names(whole), required=required),
        Field("Car Mark", "text", "The letters of a split id.", _names(mark), stands_for="Car"),
        Field("Car Digits", "text", "The number of a split id.", _names(number), stands_for="Car"),
    )


def _state_field(end: str, spellings: str) -> Field:
    kinds = ("State", "Province", "St", "Prov", "State/Province", "St/Prov", "State Code", "Region")
    names = tuple(f"{name} {kind}" for kind in kinds for name in _names(spellings))
    meaning = "Or province. It parts two places of one name."
    return Field(f"{end} State", "text", meaning, names[1:], in_template=False)


_LANE_FIELDS = (
    Field(
        "Origin",
        "text",
        "Where the car is loaded.",
        _names("Origin Station, Origin City, From, Ship From, Plant, Shipping Point"),
        required=True,
    ),
    Field(
        "Destination",
        "text",
        "Where the car is emptied.",
        _names("Dest, Destination Station, Dest Station, To, Ship To, Destination City, Dest City"),
        required=True,
    ),
    Field(
        "Lane",
        "text",
        "Both places in one column, such as GIMLI - RELAY.",
        _names("Route, OD, OD Pair"),
        stands_for="Origin and Destination",
    ),
    _state_field("Origin", "Origin, Orig, From, Ship From"),
    _state_field("Destination", "Destination, Dest, To, Ship To"),
)
_UNIT_SYNONYMS = _names("UOM, Units, Unit of Measure, UM, Sales Unit, Base Unit of Measure, BUn")
_CYCLE_SYNONYMS = _names("Actual Cycle Time, Avg Cycle, Cycle Days, Avg Cycle Time")
_PRODUCT = Field(
    "Product", "text", "What was loaded.", _names("Commodity, Commodity Desc, Material")
)
_DENSITY = Field("Density", "density", "In kg/L or lb/gal. For loads by weight and weight limits.")
_STRENGTH = Field(
    "Strength",
    "strength",
    "In % ABV or proof. For loads in proof gallons or LAA.",
    _names("ABV, Proof"),
)
_CURRENCY = Field(
    "Currency", "text", "Of the costs, such as USD.", _names("Curr, Ccy, Currency Code, Crcy, Cur")
)
_TYPE_SYNONYMS = _names("Car Type, Class")
_CAPACITY_SYNONYMS = _names("Car Capacity, Shell Capacity")
_COST_SYNONYMS = _names("Cost, Cost Per Car, Lease Rate, Monthly Lease, Rent")

_LOAD_SYNONYMS = _names("L/E, L/E Status, Load Empty, Load Empty Status")
_FREIGHT = Field(
    "Freight",
    "money",
    "What the railroad charges for the carload.",
    _names("Freight Cost, Freight Charge, Freight Charges, Freight Amount, Freight Per Car"),
    strict=False,
)

DETAIL = TableSpec(
    "Detail",
    "loaded shipment",
    (
        *_car_fields("The car's mark and number, such as ABCX 12345.", required=True),
        *_LANE_FIELDS,
        Field(
            "Volume",
            "volume",
            "How much was loaded. 0 marks an empty move.",
            _names(
                "Quantity, Qty, Net Volume, Litres, Liters, Gallons, Barrels, Net Weight, "
                "Quantity Shipped, Shipped Quantity, Delivery Quantity"
            ),
            required=True,
        ),
        Field("Unit", "text", "The unit of Volume.", _UNIT_SYNONYMS),
        Field(
            "Ship Date",
            "date",
            "The day it shipped. Without dates, give --days.",
            _names(
                "Date, Shipped, Shipping Date, Waybill Date, BOL Date, Loading Date, Release Date, "
                "Actual Ship Date, Shipment Date, Date Shipped, Actual GI Date"
            ),
        ),
        Field(
            "Order Date",
            "date",
            "The day that the car was wanted. Sizing goes by it, in place of Ship Date.",
            _names("Requested Ship Date, Due Date"),
            strict=False,
        ),
        _PRODUCT,
        Field("Origin Dwell", "days", "Days at the origin.", strict=False),
        Field("Loaded Transit", "days", "Days on the way out.", strict=False),
        Field(
            "Destination Dwell", "days", "Days at the destination.", ("Dest Dwell",), strict=False
        ),
        Field("Empty Transit", "days", "Days on the way back.", strict=False),
        Field(
            "Cycle Time",
            "days",
            "Days for the round trip, where the four legs are not known.",
            (*_CYCLE_SYNONYMS, "Average Cycle Time"),
            strict=False,
        ),
        _DENSITY,
        _STRENGTH,
        Field(
            "Load Status",
            "text",
            "L for loaded, E for empty. Empty moves are skipped.",
            _LOAD_SYNONYMS,
        ),
        _FREIGHT,
    ),
    quantity="volume",
)

FLEET_LIST = TableSpec(
    "Fleet List",
    "car and its lane",
    (
        *_car_fields(
            "The car assigned. Blank on a row that only describes a lane.", required=False
        ),
        *_LANE_FIELDS,
        Field(
            "Average Cycle Time",
            "days",
            "Days for the round trip, as run.",
            (*_CYCLE_SYNONYMS, "Cycle Time"),
        ),
        Field(
            "Optimal Cycle Time",
            "days",
            "Both transits and 3 days of dwell at each end.",
            ("Optimal Cycle",),
        ),
        Field(
            "Recommended Cycle Time",
            "days",
            "Both transits and 6 days of dwell at each end.",
            ("Recommended Cycle",),
        ),
        Field("Weight Limit", "weight", "The lane's limit for car and load together."),
        Field(
            "Loading Days",
            "days",
            "The days that the plant needs to turn a car. Sizing uses them for Origin Dwell.",
            strict=False,
        ),
        replace(_FREIGHT, description="For one carload on the lane, where Detail has none."),
    ),
    quantity=None,
)

COST_PER_CAR = TableSpec(
    "Cost Per Car",
    "car",
    (
        *_car_fields("The car's mark and number, as in Detail.", required=True),
        Field(
            "Capacity",
            "volume",
            "The most that the car holds.",
            _CAPACITY_SYNONYMS,
            required=True,
        ),
        Field("Unit", "text", "The unit of Capacity.", _UNIT_SYNONYMS),
        Field("Type", "text", "Any name for cars that are alike.", _TYPE_SYNONYMS),
        Field(
            "Monthly Cost",
            "money",
            "The lease for one month, in one currency throughout.",
            _COST_SYNONYMS,
            strict=False,
        ),
        _CURRENCY,
        Field("Tare", "weight", "The empty car's weight.", _names("Tare Weight, Light Weight")),
        Field(
            "Lease End",
            "date",
            "The lease's last day.",
            _names("Lease End Date, Lease Expiry, Lease Expiration, Expiry, Expiration Date"),
            strict=False,
        ),
        Field(
            "Products",
            "text",
            "What it may carry, with commas or semicolons between. Blank: anything.",
            _names("Product, Allowed Products"),
        ),
        Field("Lessor", "text", "Who the car is leased from.", ("Owner",)),
        Field(
            "Lease",
            "text",
            "The lease or rider that it is on.",
            _names("Rider, Lease No, Rider No"),
        ),
        Field("Return Cost", "money", "To clean the car and send it back.", strict=False),
        Field(
            "Qualification Due",
            "date",
            "When the tank must next be qualified.",
            _names("Qualification Due Date, Qual Due, Next Qualification"),
            strict=False,
        ),
        Field("Lease Start", "date", "A car on order counts from this day.", strict=False),
        Field("Retire By", "date", "No lease may run past this day.", strict=False),
        Field("Notice Days", "days", "The notice to give before the Lease End.", strict=False),
    ),
    quantity="capacity",
)

FORECAST = TableSpec(
    "Forecast",
    "lane and month, or per lane with a column for each month",
    (
        *_LANE_FIELDS,
        replace(_PRODUCT, description="Blank: all that the lane carries."),
        Field("Month", "date", "Such as 2027-01 or Jan-27.", _names("Period, Date")),
        Field(
            "Volume",
            "volume",
            "What is to ship in the month. Blank is 0.",
            _names("Quantity, Qty, Forecast, Litres, Liters, Gallons, Barrels"),
        ),
        Field("Unit", "text", "The unit of Volume, or loads. Blank: as in Detail.", _UNIT_SYNONYMS),
        Field(
            "Loads", "count", "Carloads, in place of Volume.", _names("Carloads, Shipments, Cars")
        ),
        _DENSITY,
        _STRENGTH,
    ),
    quantity=None,
    label="origin",
    aliases=("Sales Forecast", "Sales Plan", "Demand Forecast", "Prévisions", "Pronóstico"),
)

LEASE_OFFERS = TableSpec(
    "Lease Offers",
    "type of car and term",
    (
        Field("Type", "text", "As in Cost Per Car, or a new one.", _TYPE_SYNONYMS, required=True),
        Field("Term", "months", "In months.", _names("Lease Term, Months"), required=True),
        Field(
            "Monthly Cost",
            "money",
            "For a renewed car or a new one.",
            (*_COST_SYNONYMS, "Rate"),
            required=True,
        ),
        _CURRENCY,
        Field("Lead Time", "months", "Months until a new car can come. Blank is 0."),
        Field("Available", "count", "New cars on offer. Blank: any number.", ("Cars Available",)),
        Field("Delivery Cost", "money", "To bring one new car in."),
        Field("Capacity", "volume", "Only for a type that the fleet lacks.", _CAPACITY_SYNONYMS),
        Field("Unit", "text", "The unit of Capacity.", _UNIT_SYNONYMS),
        Field("Products", "text", "What a type that the fleet lacks may carry.", ("Product",)),
        Field("Lessor", "text", "Whose offer it is. It renews only that lessor's cars."),
    ),
    quantity="monthly_cost",
    label="type",
    aliases=("Offers",),
)


def _of_event(things: str, kinds: str = "Event, Sighting") -> tuple[str, ...]:
    return tuple(f"{kind} {thing}" for thing in _names(things) for kind in _names(kinds))


def _time_part(name: str, meaning: str, synonyms: str) -> Field:
    return Field(name, "text", meaning, (*_of_event(name), *_names(synonyms)), stands_for="Time")


EVENTS = TableSpec(
    "Events",
    "sighting of a car",
    (
        *_car_fields("The car's mark and number, as in Detail.", required=True),
        Field(
            "Time",
            "date",
            "The date and time, such as 2026-03-02 14:05. Beside a Date, the time alone.",
            _names(
                "Event Date Time, Sighting Date Time, Event Timestamp, Sighting Timestamp, "
                "Event Time, Sighting Time, Event Date and Time, Date Time, Timestamp, "
                "Date and Time, Local Time, Event Time UTC, Timestamp UTC, Sighted, HHMM"
            ),
            required=True,
        ),
        Field(
            "Date",
            "date",
            "With or without the time of day.",
            (*_of_event("Date", "Sighting, Event, CLM, Status"), "Event Dt"),
            stands_for="Time",
        ),
        _time_part("Year", "Of a split date.", "Yr, YYYY, YY"),
        _time_part("Month", "Of a split date.", "Mo, MM"),
        _time_part("Day", "Of a split date.", "DD"),
        _time_part("Hour", "Of a split time.", "Hr, HH"),
        _time_part("Minute", "Of a split time.", "Min, MI"),
        Field(
            "Time Zone",
            "text",
            "Such as CT, CST, -06:00 or America/Chicago.",
            (*_of_event("Time Zone"), *_names("TZ, Zone, UTC Offset, Time Zone Code")),
        ),
        Field(
            "Event",
            "text",
            "A CLM letter, a number or words: W released, Y constructively placed, Z placed.",
            _names(
                "Event Code, Sighting Event Code, Sighting Code, Sight Code, CLM Code, Event Type, "
                "Sighting Event, Event Cd, Evt, EV, Status Code, Activity, Code"
            ),
            required=True,
        ),
        Field(
            "Event Description",
            "text",
            "The event in words. It is read where the code is not known.",
            _names("Event Desc, Event Name, Event Text, Sighting Event Code Text, Description"),
            stands_for="Event",
        ),
        Field(
            "Load Status",
            "text",
            "L for loaded or E for empty, after the event: W with E is an empty release.",
            (
                *_LOAD_SYNONYMS,
                *_names("Loaded/Empty, L/E Indicator, L/E Ind, L/E Code, Load Empty Indicator"),
                *_names("Load Empty Code, Load or Empty, Loaded, Load, Status"),
            ),
            required=True,
        ),
        Field(
            "Place",
            "text",
            "Where the car was seen.",
            _names(
                "Location, City, Station, Location City, Location Name, Station Name, "
                "Event Location, Event City, Event Station, Sighting Location, Sighting City, "
                "Current Location, Current City, Location ID, SPLC"
            ),
            required=True,
        ),
        Field(
            "State",
            "text",
            "Or province. It parts two places of one name.",
            (
                *_names("St, Province, Prov, State/Province, Province/State, St/Prov"),
                *_of_event("State, Province/State, State/Province", "Location, Event, Sighting"),
            ),
        ),
        replace(
            _LANE_FIELDS[1],
            description="Where the car is bound, for a load that has yet to arrive.",
            synonyms=_names("Dest, Destination City, Dest City, Destination Station"),
            required=False,
            in_template=False,
        ),
        replace(_LANE_FIELDS[4], synonyms=_names("Dest State, Destination Province/State")),
    ),
    quantity=None,
)

TABLES = (DETAIL, FLEET_LIST, COST_PER_CAR, EVENTS, FORECAST, LEASE_OFFERS)
# The template's invented cars carry this mark, so that forgotten ones can be pointed out.
EXAMPLE_MARK = "EXAMPLE"
TEMPLATE_TITLE = "Railcar fleet workbook"  # heads its notes, which are no unread data

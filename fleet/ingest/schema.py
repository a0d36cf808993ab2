"""The six tables that the user's files may hold, described as data.

A `TableSpec` is one kind of table, such as Detail, and a `Field` is one column that it may have.
The reader, the template workbook and the docs are all made from these, so the descriptions here
are text that the user reads.

A *lane* is an origin and a destination. A *rider* is a schedule to a lease, which covers a group of
cars on the same terms. An *export* is a table from one of the user's other systems.
"""

from dataclasses import dataclass, replace
from typing import Literal

from fleet.findings import LEASING, SIZING

# The kinds of figure whose units are in `units.FACTORS`. `notice` is a notice period, in days.
Measure = Literal["days", "months", "notice", "weight", "density", "strength"]
Kind = Literal["text", "date", "volume", "count", "money"] | Measure


@dataclass(frozen=True)
class Field:
    """One column that a table may have: its name, what it holds, and how strictly it is read."""

    name: str
    kind: Kind
    description: str
    also: str = ""  # other headers for it, with ", " between; of two in one sheet, the earlier wins
    required: bool = False
    # If strict, an unreadable value is an error. If not, it is a warning and counts as blank.
    strict: bool = True
    # The field that this one is another way to give, if any. The template has only that one.
    stands_for: str | None = None
    in_template: bool = True  # false for what only an export has
    usual: tuple[float, float] | None = None  # a typical figure's range; helps find the column

    @property
    def key(self) -> str:
        """The name as the code spells it, such as `ship_date`."""
        return self.name.lower().replace(" ", "_")

    @property
    def option(self) -> str:
        """The name as `--column` takes it, such as `ship-date`."""
        return self.key.replace("_", "-")

    @property
    def synonyms(self) -> list[str]:
        return self.also.split(", ") if self.also else []

    @property
    def numeric(self) -> bool:
        return self.kind not in ("text", "date")


@dataclass(frozen=True)
class TableSpec:
    """One kind of table, such as Detail. `spec["ship_date"]` is its field with that key."""

    name: str
    row: str  # what one row stands for, such as "loaded shipment"
    fields: tuple[Field, ...]
    quantity: str | None  # the key of the field that a real row always has a number in
    label: str = "car"  # the key of the field that names a row
    aliases: tuple[str, ...] = ()  # other names for its sheet
    bears_on: tuple[str, ...] = ()  # the kinds of answer that use it, such as "plan"; () is all

    @property
    def option(self) -> str:
        """The name as `--sheet` takes it, such as `fleet-list`."""
        return self.name.lower().replace(" ", "-")

    def __getitem__(self, key: str) -> Field:
        return next(field for field in self.fields if field.key == key)


def _text(name: str, description: str, also: str = "", stands_for: str | None = None) -> Field:
    return Field(name, "text", description, also, stands_for=stands_for)


def _lenient(name: str, kind: Kind, description: str, also: str = "") -> Field:
    """Make a field in which an unreadable value is only a warning, and counts as blank."""
    return Field(name, kind, description, also, strict=False)


def _export_only(name: str, kind: Kind, description: str, also: str = "") -> Field:
    """Make a lenient field that other systems' exports have, and the template does without."""
    return Field(name, kind, description, also, strict=False, in_template=False)


def _required(field: Field) -> Field:
    return replace(field, required=True)


def _state(end: str, also: str) -> Field:
    """Make the field for the state of one end of a lane, which is Origin or Destination."""
    meaning = "Or province. It parts two places of one name."
    return Field(f"{end} State", "text", meaning, also, in_template=False)


_CAR = _text(
    "Car",
    "The car's mark and number, such as ABCX 12345.",
    "Car ID, Car No, Car #, Car Number, Railcar, Equipment, Equipment ID, Railcar No, "
    "Railcar Number, Railcar ID, Tank Car, Car Range, First Car, From Car",
)
# For an export that gives `ABCX 12345` in two columns
_SPLIT_CAR = (
    _text(
        "Car Mark",
        "The letters of a split id.",
        "Car Initial, Equipment Initial, Init, Mark, Initial, Reporting Mark, Car Initials, "
        "Equipment Initials",
        stands_for="Car",
    ),
    _text(
        "Car Digits",
        "The number of a split id.",
        "Car Nbr, Equipment Number, Equipment Nbr, Equipment No, Number, Nbr",
        stands_for="Car",
    ),
)
_ORIGIN_HEADERS = "Origin Station, Origin City, From, Ship From, Plant, Shipping Point"
_DESTINATION_HEADERS = (
    "Dest, Destination Station, Dest Station, To, Ship To, Destination City, Dest City"
)
_DESTINATION_STATE = _state("Destination", "To State, Dest Region, To Region, Ship To Region")
_LANE_FIELDS = (
    _required(_text("Origin", "Where the car is loaded.", _ORIGIN_HEADERS)),
    _required(_text("Destination", "Where the car is emptied.", _DESTINATION_HEADERS)),
    _text("Lane", "Such as GIMLI - RELAY.", "Route, OD, OD Pair", "Origin and Destination"),
    _state("Origin", "From State, Origin Region, From Region, Ship From Region"),
    _DESTINATION_STATE,
)
_UNIT_HEADERS = "UOM, Units, Unit of Measure, UM, Sales Unit, Base Unit of Measure, BUn"
_CYCLE_HEADERS = "Actual Cycle Time, Avg Cycle, Cycle Days, Avg Cycle Time"
_LOAD_STATUS_HEADERS = "L/E, L/E Status, Load Empty, Load Empty Status"
_PRODUCT = _text("Product", "What was loaded.", "Commodity, Commodity Desc, Material")
_DENSITY = Field("Density", "density", "In kg/L or lb/gal. For loads by weight and weight limits.")
_STRENGTH = Field("Strength", "strength", "In % ABV or proof. For loads of alcohol.", "ABV, Proof")
_CURRENCY = _text("Currency", "Of the costs, such as USD.", "Curr, Ccy, Currency Code, Crcy, Cur")
_TYPE = _text("Type", "Any name for cars that are alike.", "Car Type, Class, Tank Car Type")
_CAPACITY = Field(
    "Capacity", "volume", "The most that it holds.", "Car Capacity, Shell Capacity, Gallonage"
)
_LESSOR = _text("Lessor", "Who the car is leased from.", "Owner, Leasing Company, Leased From")
_MONTHLY_COST = Field(
    "Monthly Cost",
    "money",
    "The lease for one month, in one currency throughout.",
    "Monthly Rent, Monthly Lease, Lease Rate, Rent, Cost Per Car, Cost, Rate, Full Service Rate",
    usual=(100, 30_000),
)
_FREIGHT = _lenient(
    "Freight",
    "money",
    "What the railroad charges for the carload.",
    "Freight Cost, Freight Charge, Freight Charges, Freight Amount, Freight Per Car",
)
_TRIP_DATES = (
    _export_only(
        "Constructive Placement",
        "date",
        "When the car was held for the customer. It beats Placement Date.",
        "CP Date, PCON, Notified Date, CP",
    ),
    _export_only(
        "Placement Date",
        "date",
        "When the car reached the customer.",
        "Actual Placement, Arrival Date, Delivery Date, AP Date, PACT, Placed, Spotted, Spot Date, "
        "Arrived, Delivered, Loaded Arrival, ATA",
    ),
    _export_only(
        "Empty Release",
        "date",
        "When the customer released it. So is a Release Date beside a Ship Date.",
        "Customer Release, Released, RMTY, Emptied, Empty Date, Unloaded, Unload Date",
    ),
    _export_only(
        "Return Date",
        "date",
        "When it was back at the plant.",
        "Returned, Back at Plant, Empty Return, Empty Arrival, Plant Arrival, Origin Arrival, "
        "Back, Back Home",
    ),
)
# The keys of the dates on a shipment's row that mark the later stages of its round trip
TRIP_DATES = tuple(field.key for field in _TRIP_DATES)
_CARS_ON_ROW = _export_only("Cars On Row", "count", "How many cars the row stands for.")
_RENT_PERIOD = _export_only("Rent Period", "text", "Such as Monthly or Quarterly.")

DETAIL = TableSpec(
    "Detail",
    "loaded shipment",
    (
        _required(_CAR),
        *_SPLIT_CAR,
        *_LANE_FIELDS,
        Field(
            "Volume",
            "volume",
            "How much was loaded. 0 marks an empty move.",
            "Quantity, Qty, Net Volume, Litres, Liters, Gallons, Barrels, Net Weight, "
            "Quantity Shipped, Shipped Quantity, Delivery Quantity",
            required=True,
        ),
        _text("Unit", "The unit of Volume.", _UNIT_HEADERS),
        Field(
            "Ship Date",
            "date",
            "The day it shipped. Without dates, give --days.",
            "Date, Shipped, Shipping Date, Waybill Date, BOL Date, Loading Date, Release Date, "
            "Actual Ship Date, Shipment Date, Date Shipped, Actual GI Date",
        ),
        _lenient(
            "Order Date",
            "date",
            "The day that the car was wanted. Sizing goes by it, in place of Ship Date.",
            "Requested Ship Date, Due Date",
        ),
        _PRODUCT,
        _lenient("Origin Dwell", "days", "Days at the origin."),
        _lenient("Loaded Transit", "days", "Days on the way out."),
        _lenient("Destination Dwell", "days", "Days at the destination.", "Dest Dwell"),
        _lenient("Empty Transit", "days", "Days on the way back."),
        _lenient(
            "Cycle Time",
            "days",
            "Days for the round trip, where the four legs are not known.",
            f"{_CYCLE_HEADERS}, Average Cycle Time",
        ),
        *_TRIP_DATES,
        _DENSITY,
        _STRENGTH,
        _text(
            "Load Status",
            "L for loaded, E for empty. Empty moves are skipped.",
            _LOAD_STATUS_HEADERS,
        ),
        _FREIGHT,
        _CARS_ON_ROW,
    ),
    quantity="volume",
)

FLEET_LIST = TableSpec(
    "Fleet List",
    "car and its lane",
    (
        replace(_CAR, description="The car assigned. Blank on a row that only describes a lane."),
        *_SPLIT_CAR,
        *_LANE_FIELDS,
        Field(
            "Average Cycle Time",
            "days",
            "Days for the round trip.",
            f"{_CYCLE_HEADERS}, Cycle Time",
        ),
        Field("Optimal Cycle Time", "days", "With 3 days of dwell at each end.", "Optimal Cycle"),
        Field("Recommended Cycle Time", "days", "With 6 days at each end.", "Recommended Cycle"),
        Field("Weight Limit", "weight", "The lane's limit for car and load together."),
        _lenient("Loading Days", "days", "What the plant needs to turn a car, for Origin Dwell."),
        replace(_FREIGHT, description="For one carload on the lane, where Detail has none."),
    ),
    quantity=None,
)

COST_PER_CAR = TableSpec(
    "Cost Per Car",
    "car, or per range of cars",
    (
        _required(_CAR),
        *_SPLIT_CAR,
        _text("Last Car", "The end of a range.", "To Car", stands_for="Car"),
        _required(_CAPACITY),
        _text("Unit", "The unit of Capacity.", _UNIT_HEADERS),
        _TYPE,
        replace(_MONTHLY_COST, strict=False),
        _CURRENCY,
        Field("Tare", "weight", "The empty car's weight.", "Tare Weight, Light Weight"),
        _lenient(
            "Lease End", "date", "The lease's last day.", "Expiry, Term End, Off Lease, Rider End"
        ),
        _text(
            "Products",
            "What it may carry, with commas or semicolons between. Blank: anything.",
            "Product, Allowed Products",
        ),
        _LESSOR,
        _text("Lease", "The lease or rider that it is on.", "Rider, Lease No, Rider No"),
        _lenient("Return Cost", "money", "To clean the car and send it back."),
        _lenient("Qualification Due", "date", "When the tank is next qualified.", "Next Qual"),
        _lenient("Lease Start", "date", "A car on order counts from then.", "Start, Rider Start"),
        _lenient("Retire By", "date", "No lease may run past this day.", "Retirement, Phase Out"),
        _lenient("Notice Days", "notice", "To give before the Lease End.", "Notice, Notice Period"),
        Field(
            "Term",
            "months",
            "From Lease Start.",
            "Lease Term",
            strict=False,
            stands_for="Lease End",
        ),
        _export_only("Amended End", "date", "It beats Lease End, on the rows that have one."),
        _export_only("Returned On", "date", "When the lease was ended. It beats both."),
        _export_only("Shared Cost", "money", "One rent for all the cars of a row or a rider."),
        _RENT_PERIOD,
        _CARS_ON_ROW,
    ),
    quantity="capacity",
)

FORECAST = TableSpec(
    "Forecast",
    "lane and month, or per lane with a column for each month",
    (
        *_LANE_FIELDS,
        replace(_PRODUCT, description="Blank: all that the lane carries."),
        Field("Month", "date", "Such as 2027-01 or Jan-27.", "Period, Date, Quarter, Plan Month"),
        _text("Year", "Beside months that have none.", "Yr", stands_for="Month"),
        Field(
            "Volume",
            "volume",
            "What is to ship in the month. Blank is 0.",
            "Quantity, Qty, Forecast, Litres, Liters, Gallons, Barrels, Monthly Volume",
        ),
        _text("Unit", "The unit of Volume, or loads. Blank: as in Detail.", _UNIT_HEADERS),
        Field(
            "Loads", "count", "In place of Volume.", "Carloads, Shipments, Cars, Monthly Plan Loads"
        ),
        _DENSITY,
        _STRENGTH,
    ),
    quantity=None,
    label="origin",
    aliases=("Sales Forecast", "Sales Plan", "Demand Forecast", "Prévisions", "Pronóstico"),
    bears_on=SIZING,
)

LEASE_OFFERS = TableSpec(
    "Lease Offers",
    "type of car and term",
    (
        replace(_TYPE, description="As in Cost Per Car, or a new one.", required=True),
        _required(Field("Term", "months", "In months.", "Lease Term, Months, Years, Duration")),
        replace(_MONTHLY_COST, description="For a renewed car or a new one.", required=True),
        _CURRENCY,
        Field("Lead Time", "months", "Months until a new car can come.", "Lead, Delivery Time"),
        Field("Available", "count", "New cars on offer. Blank: any number.", "Quantity, Max Cars"),
        Field("Delivery Cost", "money", "To bring one new car in."),
        replace(_CAPACITY, description="Only for a type that the fleet lacks."),
        _text("Unit", "The unit of Capacity.", _UNIT_HEADERS),
        _text("Products", "What a type that the fleet lacks may carry.", "Product"),
        replace(_LESSOR, description="Whose offer it is. It renews only that lessor's cars."),
        _RENT_PERIOD,
    ),
    quantity="monthly_cost",
    label="type",
    aliases=("Offers",),
    bears_on=LEASING,
)

EVENTS = TableSpec(
    "Events",
    "sighting of a car",
    (
        _required(_CAR),
        *_SPLIT_CAR,
        Field(
            "Time",
            "date",
            "The date and time, such as 2026-03-02 14:05. Beside a Date, the time alone.",
            "Event Date Time, Sighting Date Time, Event Timestamp, Sighting Timestamp, "
            "Event Time, Sighting Time, Event Date and Time, Date Time, Timestamp, "
            "Date and Time, Local Time, Event Time UTC, Timestamp UTC, Sighted, HHMM",
            required=True,
        ),
        Field(
            "Date",
            "date",
            "With or without the time of day.",
            "Sighting Date, Event Date, CLM Date, Status Date, Event Dt",
            stands_for="Time",
        ),
        _text("Year", "Of a split date.", "Event Year, Yr, YYYY, YY", stands_for="Time"),
        _text("Month", "Of a split date.", "Event Month, Mo, MM", stands_for="Time"),
        _text("Day", "Of a split date.", "Event Day, DD", stands_for="Time"),
        _text("Hour", "Of a split time.", "Event Hour, Hr, HH", stands_for="Time"),
        _text("Minute", "Of a split time.", "Event Minute, Min, MI", stands_for="Time"),
        _text("Time Zone", "Such as CT, CST or -06:00.", "Event Time Zone, TZ, Zone, UTC Offset"),
        Field(
            "Event",
            "text",
            "A railroad's code or words: W released, Y constructively placed, Z placed.",
            "Event Code, Sighting Event Code, Sighting Code, Sight Code, CLM Code, Event Type, "
            "Sighting Event, Event Cd, Evt, EV, Status Code, Activity, Code",
            required=True,
        ),
        _text(
            "Event Description",
            "The event in words. It is read where the code is not known.",
            "Event Desc, Event Name, Event Text, Sighting Event Code Text, Description",
            stands_for="Event",
        ),
        Field(
            "Load Status",
            "text",
            "L for loaded or E for empty, after the event, unless the events' words say it.",
            f"{_LOAD_STATUS_HEADERS}, Loaded/Empty, L/E Indicator, L/E Ind, L/E Code, "
            "Load Empty Indicator, Load Empty Code, Load or Empty, Loaded, Load, Status",
            required=True,
        ),
        Field(
            "Estimated",
            "text",
            "Yes, or Estimated, on a row that is no sighting.",
            "Actual/Estimated, Is Estimate, Estimate, Est/Act, A/E, Actual",
            in_template=False,
        ),
        Field(
            "Place",
            "text",
            "Where the car was seen.",
            "Location, City, Station, Location City, Location Name, Station Name, "
            "Event Location, Event City, Event Station, Sighting Location, Sighting City, "
            "Current Location, Current City, Location ID, SPLC",
            required=True,
        ),
        _text("State", "Or province. It parts two places of one name.", "St, Event Location State"),
        Field(
            "Destination",
            "text",
            "Where the car is bound, for a load that has yet to arrive.",
            "Dest, Destination City, Dest City, Destination Station",
            in_template=False,
        ),
        _DESTINATION_STATE,
    ),
    quantity=None,
)

TABLES = (DETAIL, FLEET_LIST, COST_PER_CAR, EVENTS, FORECAST, LEASE_OFFERS)
# The template's invented cars carry this mark, so that forgotten ones can be pointed out.
EXAMPLE_MARK = "EXAMPLE"
# This heads the template's sheet of notes, so that the sheet is not reported as unread data.
TEMPLATE_TITLE = "Railcar fleet workbook"

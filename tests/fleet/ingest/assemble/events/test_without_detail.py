"""The shipments that tracking events alone give."""

import pytest

import fleet
from fleet.ingest.assemble.events.without_detail import shipments_from_trips
from tests.fleet.ingest.assemble.events.feeds import plain, story
from tests.fleet.ingest.assemble.events.in_memory import feed_of, follow
from tests.fleet.support import about

PLANT_TO_PORT = "0 W L PLANT, 8 Z L PORT"
MILL_TO_PORT = "0 W L MILL, 8 Z L PORT"


def lanes_of(*cars):
    """Return each shipment's lane, and what is said of those that were guessed."""
    followed, log = follow(feed_of(*cars))
    shipments = shipments_from_trips(followed, log)
    lanes = (shipments["origin"] + " to " + shipments["destination"]).tolist()
    return lanes, [note.message for note in about(log, "No lane")]


def test_a_lane_that_the_events_show_is_no_guess():
    assert lanes_of(PLANT_TO_PORT, "0 W L PORT, 8 Z L PLANT") == (
        ["PLANT to PORT", "PORT to PLANT"],
        [],
    )


@pytest.mark.parametrize(
    ("usual", "events", "lane"),
    [
        (PLANT_TO_PORT, "0 W E PORT, 5 X L YARD, 9 Z L PORT", "PLANT to PORT"),
        (MILL_TO_PORT, "0 W E PORT, 5 X L YARD, 9 Z L PORT", "MILL to PORT"),
        (PLANT_TO_PORT, "0 W E PORT, 5 W L MILL, 9 Z L PORT", "MILL to PORT"),
        (PLANT_TO_PORT, "0 W E PORT, 5 X L YARD, 9 Z L TOWN", "YARD to TOWN"),
        # A car's first trip gets no guess.
        (PLANT_TO_PORT, "5 X L YARD, 9 Z L PORT", "YARD to PORT"),
        # In a feed with no loaded release, any origin is a plant.
        ("0 X L PLANT, 8 Z L PORT", "0 W E PORT, 5 A L HUB, 9 Z L PORT", "PLANT to PORT"),
    ],
)
def test_a_load_from_no_known_plant_comes_from_its_destinations_usual_one(usual, events, lane):
    lanes, _ = lanes_of(usual, usual, events)
    assert lanes[2:] == [lane]


@pytest.mark.parametrize(
    ("cars", "lane"),
    [
        (["0 W L MILL, 8 Z L PLANT, 9 W E PLANT, 15 Z E MILL, 16 W L MILL"], "MILL to PLANT"),
        (["0 W L PLANT, 8 Z L TOWN, 9 W E TOWN, 15 Z E MILL, 16 W L MILL"], "MILL to PORT"),
        (["0 W L MILL, 8 Z L TOWN", "16 W L MILL"], "MILL to PORT"),
    ],
)
def test_a_load_on_its_way_takes_its_cars_last_lane_from_there_or_the_busiest(cars, lane):
    lanes, said = lanes_of(*cars, MILL_TO_PORT, MILL_TO_PORT)
    assert lanes[1] == lane
    assert said == [
        "The lane of 1 load is not shown, or not yet. Each is counted on its car's last lane, or "
        "else the busiest that fits."
    ]


def test_with_no_capacity_given_a_load_is_100_000_litres(tmp_path):
    read = fleet.load(plain(tmp_path, story(PLANT_TO_PORT)), cycle_days=30, as_of="2024-12-31")
    assert read.shipments.litres.tolist() == [100_000]

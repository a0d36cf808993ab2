"""Ties each result to its views. Only the view in use is imported, and mypy checks them all."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias, assert_never

if TYPE_CHECKING:
    from fleet import Analysis, Check, Cycles, Leases, Plan, Review, Simulation
    from fleet.report.excel.book import Book
    from fleet.report.json.common import Document
    from fleet.report.terminal.screen import Screen

Reported: TypeAlias = "Analysis | Cycles | Simulation | Plan | Leases | Review"


def show(screen: Screen, result: Reported | Check) -> None:
    match result.kind:
        case "check":
            from fleet.report.terminal import check

            check.show(screen, result)
        case "analysis":
            from fleet.report.terminal import analysis

            analysis.show(screen, result)
        case "cycles":
            from fleet.report.terminal import cycles

            cycles.show(screen, result)
        case "simulation":
            from fleet.report.terminal import simulation

            simulation.show(screen, result)
        case "plan":
            from fleet.report.terminal import plan

            plan.show(screen, result)
        case "leases":
            from fleet.report.terminal import leases

            leases.show(screen, result)
        case "review":
            from fleet.report.terminal import review

            review.show(screen, result)
        case _:
            assert_never(result)


def document(result: Reported | Check) -> Document:
    match result.kind:
        case "check":
            from fleet.report.json import check

            return check.document(result)
        case "analysis":
            from fleet.report.json import analysis

            return analysis.document(result)
        case "cycles":
            from fleet.report.json import cycles

            return cycles.document(result)
        case "simulation":
            from fleet.report.json import simulation

            return simulation.document(result)
        case "plan":
            from fleet.report.json import plan

            return plan.document(result)
        case "leases":
            from fleet.report.json import leases

            return leases.document(result)
        case "review":
            from fleet.report.json import review

            return review.document(result)
        case _:
            assert_never(result)


def make_book(result: Reported) -> Book:
    match result.kind:
        case "analysis":
            from fleet.report.excel import analysis

            return analysis.make_book(result)
        case "cycles":
            from fleet.report.excel import cycles

            return cycles.make_book(result)
        case "simulation":
            from fleet.report.excel import simulation

            return simulation.make_book(result)
        case "plan":
            from fleet.report.excel import plan

            return plan.make_book(result)
        case "leases":
            from fleet.report.excel import leases

            return leases.make_book(result)
        case "review":
            from fleet.report.excel import review

            return review.make_book(result)
        case _:
            assert_never(result)

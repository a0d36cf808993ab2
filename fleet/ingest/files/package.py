"""Finds the way around a *package*: the zip file that an xlsx or xlsb workbook really is.

The files inside are its *parts*, such as the list of sheets, each sheet, and the styles. A part
points to others through a .rels file, which gives each *relationship* an id, a type and a target.
"""

import posixpath
from urllib.parse import unquote
from xml.etree import ElementTree
from zipfile import ZipFile


def stored_names(package: ZipFile) -> dict[str, str]:
    """Return each part's name as the zip file stores it, keyed by its normalised name."""
    return {_normalised(name): name for name in package.namelist()}


def is_workbook(package: ZipFile) -> bool:
    """Say whether a zip file is an xlsx, xlsb or ods workbook, and not a bundle of other files."""
    telltale_parts = ("[content_types].xml", "_rels/.rels", "xl/workbook.xml", "content.xml")
    return not stored_names(package).keys().isdisjoint(telltale_parts)


def workbook_part(package: ZipFile) -> str:
    """Return the name of the part that lists the sheets. Raise `KeyError` if there is none."""
    stored = stored_names(package)
    if "_rels/.rels" in stored:
        for part in related_parts(package, "", "/officeDocument").values():
            if part and part in stored.values():
                return part
    return stored.get("xl/workbook.xml") or stored["xl/workbook.bin"]


def related_parts(package: ZipFile, part: str, kind: str = "") -> dict[str, str]:
    """Return the names of the parts that `part` points to, by relationship id.

    An empty `part` is the package itself. Only relationships whose type ends in `kind`, such as
    "/styles", count. A result looks like `{"rId1": "xl/worksheets/sheet1.xml"}`.
    """
    folder, name = posixpath.split(_normalised(part))
    stored = stored_names(package)
    relationships = package.read(stored[posixpath.join(folder, "_rels", name + ".rels")])
    parts = {}
    for link in ElementTree.fromstring(relationships):
        if link.get("Type", "").endswith(kind):
            parts[link.attrib["Id"]] = _find_target(link.attrib["Target"], folder, stored)
    return parts


def _find_target(target: str, folder: str, stored: dict[str, str]) -> str:
    """Return the stored name of a relationship's target, or the target if no part has that name.

    Writers differ in whether they escape a target, and give it from `folder` or from the root.
    """
    target = target.replace("\\", "/")
    for guess in (posixpath.join(folder, target), posixpath.join(folder, unquote(target)), target):
        if name := stored.get(_normalised(posixpath.normpath(guess))):
            return name
    return target


def _normalised(name: str) -> str:
    """Return a part's name in one form, since writers differ in case and in their slashes."""
    return name.replace("\\", "/").lstrip("/").lower()

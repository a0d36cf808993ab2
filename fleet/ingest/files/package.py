"""The zip package that xlsx and xlsb share."""

import posixpath
from xml.etree import ElementTree
from zipfile import ZipFile


def related_parts(package: ZipFile, part: str) -> dict[str, str]:
    """The parts that this one points to, by relationship id. The empty name is the package."""
    folder, name = posixpath.split(part)
    stored = {name.lower().replace("\\", "/"): name for name in package.namelist()}
    links = stored[posixpath.join(folder, "_rels", name + ".rels").lower()]
    parts = {}
    for link in ElementTree.fromstring(package.read(links)):
        target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
        parts[link.attrib["Id"]] = stored.get(target.lower(), target)
    return parts

"""Deciding what each table is."""

from collections.abc import Mapping
from pathlib import PurePath

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.formats.cells import text_of
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import field_of, roles_named
from layoutopt.model.words import listed

ROLES = ("Flows", "Distances", "Facilities", "Locations", "Rules", "Waypoints", "Corridors", "Settings", "Scenarios")
UNUSED = "Not used"
_HOW_TO_SAY = (
    'Name its sheet or file "Flows" or "Distances", choose its role on the Data page, '
    "or give the files with --flows and --distances."
)


def possible_roles(table: Table) -> list[str]:
    if table.shape != "list":
        return ["Flows", "Distances"]
    return list(dict.fromkeys("Flows" if kind == "Routes" else kind for kind in table.kinds))


def assign_roles(tables: list[Table], chosen: Mapping[str, str], diagnostics: Diagnostics) -> list[str]:
    """A role for each table. `chosen` holds the user's choices, by a table's place or its file's name."""
    roles: list[str | None] = [_named_role(table, tables) for table in tables]
    picked = set()
    for k, table in enumerate(tables):
        by_file = chosen.get(table.sheet.file)
        rivals = [
            j
            for j, other in enumerate(tables)
            if other.sheet.file == table.sheet.file and by_file in possible_roles(other)
        ]
        if table.where in chosen or (k in rivals and (len(rivals) == 1 or roles[k] == by_file)):
            roles[k] = chosen.get(table.where, by_file)
            picked.add(k)
    taken = {roles[k] for k in picked}
    roles = [UNUSED if role in taken and k not in picked else role for k, role in enumerate(roles)]

    unclear = [k for k, role in enumerate(roles) if role is None and tables[k].shape != "block"]
    missing = [role for role in ("Flows", "Distances") if role not in roles]
    if len(unclear) == len(missing) == 1 and missing[0] in possible_roles(tables[unclear[0]]):
        roles[unclear[0]] = missing[0]
        diagnostics.note(
            tables[unclear[0]].where, f"Taken as the {missing[0].lower()}, since no other table holds them."
        )
    for table, role in zip(tables, roles, strict=True):
        if role is None and missing and not all(wanted in roles for wanted in missing) and table.shape != "block":
            diagnostics.error(
                table.where, f"It is not clear whether this table holds flows or distances. {_HOW_TO_SAY}"
            )
        elif role in (None, UNUSED):
            diagnostics.note(table.where, "This table was not used.")
    for role in ROLES:
        if len(places := [table.where for table, given in zip(tables, roles, strict=True) if given == role]) > 1:
            diagnostics.error(
                listed(places, most=4),
                f"Each of these seems to hold the {role.lower()}. Keep one, choose on the Data page, "
                "or give the files with --flows and --distances.",
            )
    return [role or UNUSED for role in roles]


def _named_role(table: Table, tables: list[Table]) -> str | None:
    possible = possible_roles(table)
    if len(possible) == 1:
        return possible[0]
    alone = sum(other.sheet is table.sheet for other in tables) == 1
    names = [table.sheet.name] * alone + table.captions + [table.sheet.name, PurePath(table.sheet.file).stem]
    if table.shape == "list":
        header = table.header
        known = {role: {field_of(role, cell) for cell in header} - {None} for role in possible}
        # Headers outweigh names: a list of metres is not the flows, whatever its file is called.
        possible = [role for role in possible if len(known[role]) == max(map(len, known.values()))]
        if len(possible) == 1:
            return possible[0]
        names += [text_of(cell) for cell in header[2:]]
    for name in names:
        if len(named := [role for role in roles_named(name) if role in possible]) == 1:
            return named[0]
    if "Distances" in possible and "Flows" not in possible:
        return "Corridors" if any(text_of(cell).lower().startswith("length") for cell in table.header) else "Distances"
    return None if "Flows" in possible else possible[0]

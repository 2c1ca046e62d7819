"""Who or what travels, where a log has a column that says so."""

import re
from typing import Any

import numpy as np
import pandas as pd

from layoutopt.model.errors import InputError
from layoutopt.model.names import name_key
from layoutopt.model.traffic import MOST_KINDS
from layoutopt.model.words import counted

_MEANS = re.compile(r"(?i)bed|chair|trolley|stretcher|gurney|walk|foot|cart|truck|forklift|crane")


def numbered_kinds(texts: Any, where: str) -> tuple[tuple[str, ...], np.ndarray]:
    """The kinds as they are first spelt, and each row's. The error repeats no cell, since it could name a patient."""
    numbers, distinct = pd.factorize(texts)
    spellings = {name_key(text): text for text in reversed(distinct[: 10 * MOST_KINDS + 1])}
    if len(spellings.keys() - {""}) > MOST_KINDS or len(distinct) > 10 * MOST_KINDS:
        raise InputError(
            f"{where}: It has more than {MOST_KINDS} different values, too many for kinds of traffic. "
            "Choose the column that says patient, staff and so on, or none."
        )
    keys = list(dict.fromkeys(map(name_key, distinct)))
    return tuple(spellings[key] for key in keys), np.array([keys.index(name_key(text)) for text in distinct])[numbers]


def with_kinds(rows: Any, where: str, are_moves: bool, notes: list[str]) -> tuple[tuple[str, ...], Any]:
    """Rows with a numbered "kind". Nurse 7 is not patient 7, but a patient may go on in a bed."""
    texts = rows["traffic"]
    if not are_moves and (texts == "").any():  # it may be written only on a case's first row
        texts = texts.mask(texts == "").groupby(rows["visit"]).ffill().fillna("")
    kinds, kind = numbered_kinds(texts, where)
    rows = rows.assign(kind=kind)
    mixed = rows.groupby("visit")["kind"].transform("nunique") > 1
    if are_moves or not mixed.any():
        return kinds, rows
    several = f"Several kinds of traffic share a number in {counted(rows['visit'][mixed].nunique(), 'case')}."
    is_traveller = np.array([bool(name) and not _MEANS.search(name) for name in kinds])[kind]
    travellers = rows["kind"].where(is_traveller).groupby(rows["visit"]).transform("nunique")
    if (travellers <= 1).all():
        notes.append(f"{several} Each trip was counted as the kind of the stop where it ends.")
        return kinds, rows
    notes.append(f"{several} They were taken as different travellers.")
    return kinds, rows.assign(visit=pd.factorize(rows["visit"] * len(kinds) + kind)[0])

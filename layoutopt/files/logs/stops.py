"""From a log's rows to one row for each stop, with its case."""

import re
from typing import Any

import pandas as pd

from layoutopt.files.logs.columns import Log
from layoutopt.files.logs.headers import SAMPLE
from layoutopt.model.words import counted, listed

_NO_CASE = ("null", "nan", "none", "n/a", "#n/a", "na", "-")  # these would join unrelated stops into one visit
_STARTS = "start|started|begin|began|in|enter|entered|entry|arrive|arrived|arrival|check[ _-]?in"
_ENDS = "complete|completed|end|ended|finish|finished|stop|done|out|exit|leave|left|departure|check[ _-]?out"
_MOST_STAGES = 8


def cases_of(cases: Any, notes: list[str]) -> Any:
    """Blank where a row has none. A case that is written only on its first row holds for those below."""
    stated = cases[cases != ""]
    if 0 < len(stated) <= 0.7 * len(cases) and cases.iloc[0] != "" and stated.is_unique:
        notes.append("A case is written only on its first row, and was taken to hold for the rows below.")
        cases = cases.mask(cases == "").ffill()
    missing = cases.str.lower().isin(_NO_CASE)
    if not missing.any():
        return cases
    others = cases[~missing & (cases != "")].head(SAMPLE)
    shapes = set(others.str.replace(r"[A-Z]", "A", regex=True).str.replace(r"[a-z]", "a", regex=True))
    words = list(cases[missing].unique())
    # "NA" is a case like any other between "MZ" and "NB".
    real = [
        word
        for word in words
        if word.isalpha() and re.sub("[a-z]", "a", re.sub("[A-Z]", "A", word)) in shapes and len(word) < 4
    ]
    for some, reading in (
        (real, "a case, since others look like it"),
        ([w for w in words if w not in real], "no case"),
    ):
        if some:
            notes.append(listed(f'"{word}"' for word in some) + f" was taken as {reading}.")
    return cases.mask(missing & ~cases.isin(real), "")


def once_each(rows: Any, log: Log, chosen: list[str], notes: list[str]) -> Any:
    """Where a stop has a row for its start and one for its end, only the first. `rows` are in time order."""
    suffix = rf"(?i)^(.+?)[ _:+(-]+({_STARTS}|{_ENDS})\)?$"
    split = {name: parts for name in rows["place"].head(SAMPLE).unique() if (parts := re.match(suffix, name))}
    if 2 * len(split) > rows["place"].head(SAMPLE).nunique() and len({parts[1] for parts in split.values()}) < len(
        split
    ):
        parts = rows["place"].str.extract(suffix)
        bare = rows.assign(place=parts[0].fillna(rows["place"]))
        if (kept := _starts(bare, parts[1].fillna("").str.lower())) is not None:
            notes.append("Places have a start and an end in their names. Each such pair is one stop, at its start.")
            return bare[kept]
    for column in log.columns:
        if column in chosen or not 2 <= log.frame[column].loc[rows.index[:SAMPLE]].nunique() <= _MOST_STAGES:
            continue
        if (kept := _starts(rows, log.frame[column].loc[rows.index].fillna("").str.strip().str.lower())) is not None:
            notes.append(
                f'"{column}" gives each stop several rows, such as its start and its end. '
                f"A stop was counted once, at its start, which leaves out {counted(int((~kept).sum()), 'row')}."
            )
            return rows[kept]
    return rows


def _starts(rows: Any, stages: Any) -> Any | None:
    """Which rows to keep, or None if these are no stages: by their words, or because they always come in pairs."""
    words = list(stages.unique())
    ranks = {word: 0 if re.fullmatch(_STARTS, word) else 1 if re.fullmatch(_ENDS, word) else 2 for word in words}
    by_words = {0, 1} <= set(ranks.values())
    if not by_words and len(words) != 2:
        return None
    rank = stages.map(ranks if by_words else {words[0]: 0, words[1]: 1}).astype(int)
    stops = [rows["visit"], rows["place"]]
    counts = pd.DataFrame({"starts": rank == 0, "ends": rank == 1}).groupby(stops).sum()
    paired = ((counts["starts"] > 0) & (counts["ends"] > 0) if by_words else counts["starts"] == counts["ends"]).mean()
    return rank == rank.groupby(stops).transform("min") if paired >= (0.3 if by_words else 0.9) else None

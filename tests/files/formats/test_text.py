"""Encodings and separators."""

import pytest

from layoutopt import InputError
from layoutopt.files.formats.disk import Source
from tests.files.examples import TODAY, TRAYS, WALKS, bakery, notes
from tests.sheets import labelled, read, text, xlsx


def test_columns_lined_up_with_spaces():
    aligned = "        Front desk  Lab\nFront desk       0   12\nLab            3,5    0\n"
    problem = read(Source("flows.txt", aligned.encode()), Source("distances.txt", b"0 4\n5 0\n"))
    assert (problem.facility_names[0], problem.flows.tolist(), problem.distances[1, 0]) == (
        "Front desk",
        [[0, 12], [3.5, 0]],
        5,
    )


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1256", ["المدخل", "الصيدلية", "المختبر"]), ("cp1251", ["Регистратура", "Аптека", "Лаборатория"])],
)
def test_legacy_code_pages(encoding, names):
    ones = [[1] * 3] * 3
    problem = read(text("flows.csv", labelled(names, ones), encoding=encoding), text("distances.csv", ones))
    assert list(problem.facility_names) == names
    assert encoding in notes(problem)


def test_one_damaged_byte_does_not_turn_unicode_into_a_code_page():
    with pytest.raises(InputError, match="line 2: A character is damaged"):
        read(Source("flows.csv", ",Pédiatrie,Hôpital\nPédiatrie".encode() + b"\xff,0,1\n"))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Příjem", "Lékárna", "Rentgen", "Čekárna"]),
        ("cp1254", ["Danışma", "Göğüs", "Çocuk", "İdare"]),
        ("cp1257", ["Registratūra", "Vaistinė", "Chirurgija", "Šiaurė"]),
        ("cp850", ["Réception", "Pédiatrie", "Bloc", "Hôpital"]),
        ("cp874", ["เวชระเบียน", "ห้องคลอด", "ตา", "การเงิน"]),
        ("cp950", ["掛號處", "眼科", "外科", "手術室"]),
        ("gbk", ["挂号处", "药房", "内科", "检验科"]),
        ("cp949", ["접수", "약국", "내과", "검사실"]),
    ],
)
def test_the_other_files_names_decide_the_code_page(encoding, names):
    rooms = labelled(names[::-1], [row[::-1] for row in WALKS[::-1]])
    problem = read(text("flows.csv", labelled(names, TRAYS), encoding=encoding), xlsx({"Distances": rooms}))
    assert (list(problem.facility_names), problem.current_cost) == (names, TODAY)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["挂号处", "药房", "内科", "检验科"]),
        ("gbk", ["车床", "铣床", "钻床", "仓库"]),
        ("cp949", ["접수", "약국", "내과", "검사실"]),
        ("cp950", ["掛號處", "眼科", "外科", "手術室"]),
        ("cp932", ["受付", "薬局", "内科", "レントゲン"]),
    ],
)
def test_east_asian_code_pages_are_told_apart_unaided(encoding, names):
    problem = read(text("flows.csv", labelled(names, TRAYS), encoding=encoding), text("distances.csv", WALKS))
    assert list(problem.facility_names) == names


@pytest.mark.parametrize("remark", ["# counted in May, by hand, at 2 doors", "// 4 4", "% trays; per day"])
@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_remark_lines_are_no_data(remark, separator):
    flows, walks = (text("", rows, separator).data for rows in (TRAYS, WALKS))
    line = remark.encode() + b"\n"
    assert read(Source("flows.txt", line + flows + line), Source("distances.txt", b"4\n" + walks)).current_cost == TODAY
    if separator != ",":
        assert read(Source("both.txt", line + b"4\n" + flows + line + walks)).current_cost == TODAY


@pytest.mark.parametrize("start", ["", "<!DOCTYPE html><html><head><style>td {top: 1}</style></head><body>"])
def test_a_web_page_saved_as_xls(start):
    def table(title, rows):
        cells = "".join("<tr>" + "".join(f"<td><b>{cell or '&nbsp;'}</b>" for cell in row) for row in rows)
        return f'<table><tr><th colspan="5">{title}</th></tr>{cells}</table>'

    page = start + "".join(table(title, rows) for title, rows in bakery().items())
    assert read(Source("export.xls", page.encode())).current_cost == TODAY

import base64
import datetime
import io
import re

import openpyxl
import pytest

from shellstock import book, tagging

HOSTILE = "=1+1<script>"


def analysis(data):
    data["n"] = [tagging.petersen(*row).estimate for row in data[["t", "c", "r"]].to_numpy()]
    return {"Results": data.set_index("name")}, book.axes("x", "y")


def submit(content):
    form = book.upload(analysis)
    file = {"name": "a.csv", "type": "", "size": 0, "last_modified": datetime.datetime.now()}
    form.children[0].children[0].value = [{**file, "content": memoryview(content.encode())}]
    return form.children[-1].value


def test_an_upload_gives_a_workbook_in_which_text_is_text():
    html = submit(f"Name,T,C,R,=b\n{HOSTILE},1000,499,49,x\n")
    assert "<script>" not in html
    saved = base64.b64decode(re.search(r'sheet;base64,([^"]+)', html)[1])
    sheet = openpyxl.load_workbook(io.BytesIO(saved))["Results"]
    assert [(sheet[at].value, sheet[at].data_type) for at in ("A2", "E1", "F2")] == [
        (HOSTILE, "s"),
        ("=b", "s"),
        (10_000, "n"),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,t,c\nx,1,2\n", "needs a column .{1,6}r.{1,6}\\. It has: name, t, c"),
        ("name,t,c,r\nx,9,50,20\n", "cannot exceed marked"),
        ("name,t,c,r\nx,900,500,2\n", "Warning.*pooling.*Save the results"),
    ],
)
def test_problems_are_shown_in_the_form(content, message):
    assert re.search(message, submit(content), re.S)


def test_a_path_that_does_not_exist_is_named(tmp_path):
    form = book.upload(analysis)
    _, path, run = form.children[0].children
    path.value = str(tmp_path / "absent.csv")
    run.click()
    assert re.search("Not analysed.*absent.csv", form.children[-1].value)


def fill(job, name, **settings):
    top, *rows, _, result = book.form(job).children
    boxes = {row.children[0].description: row.children[0] for row in rows}
    for field, text in settings.items():
        boxes[field].value = text
    top.children[1].value = str(book.template(name))
    top.children[2].click()
    return result.value


CRAB = {"l_inf": "160", "k": "0,15", "m": "0.2", "terminal_f": "0.45"}


@pytest.mark.parametrize(
    ("job", "name", "settings", "shown"),
    [
        ("lengths", "lengths.csv", CRAB, "Greatest yield.*Save the results"),
        ("lengths", "lengths.csv", {}, "Not analysed.*Fill in m and terminal_f"),
        ("lengths", "lengths.csv", {**CRAB, "m": "low"}, "m must be a number"),
        ("lengths", "rock_crabs.csv", CRAB, "Not analysed.*length="),
        (
            "lengths",
            "rock_crabs.csv",
            {"rate": "9", "m": "0.3", "terminal_f": "1", "length": "Width", "count": "none"},
            "Warning.*plus group.*Save",
        ),
        ("catch_rates", "catch_cpue.csv", {"initial": "estimated"}, "MSY.*Save the results"),
        ("abundance", "tags.csv", {}, "South bay.*Save the results"),
        ("tag_growth", "recaptures.csv", {"day_first": "True"}, r"K \(per year\).*Save"),
    ],
)
def test_each_jobs_form_takes_its_settings_from_its_fields(job, name, settings, shown):
    assert re.search(shown, fill(job, name, **settings), re.S)

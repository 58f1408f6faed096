"""The three jobs of the page "Your own data", run from the page's own cells."""

import io

import jupytext
import pytest

from shellstock import book, read_table
from shellstock._paths import book_root


@pytest.fixture(scope="module")
def page():
    names = {}
    for cell in jupytext.read(book_root() / "chapters/course/own-data.md").cells:
        if cell.cell_type == "code":
            exec(cell.source, names)
    return names


def table(text):
    return read_table(io.BytesIO(text.encode()))


def test_each_job_recovers_the_truth_behind_its_template(page):
    classes = page["length_job"](read_table(book.template("lengths.csv")))[0]
    assert classes["abundance"][0] == pytest.approx(2e6, rel=0.05)
    msy = page["production_job"](read_table(book.template("catch_cpue.csv")))[1].iloc[3]
    assert msy["lower"] < 700 < msy["upper"]
    tags = page["tag_job"](read_table(book.template("tags.csv")))
    truth = [300_000, 120_000, 90_000]
    assert ((tags.iloc[:, 1] < truth) & (tags.iloc[:, 2] > truth)).all()


@pytest.mark.parametrize(
    ("job", "text", "message"),
    [
        ("length_job", "length;catch\n50;2400\n55;5700\n", "lower, upper and catch"),
        (
            "tag_job",
            "experiment;marked;caught;recaptured\nA;1200;8500,5;57\n",
            "A: .*whole numbers",
        ),
    ],
)
def test_a_file_that_means_something_else_is_refused(page, job, text, message):
    with pytest.raises(ValueError, match=message):
        page[job](table(text))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [(lambda data: data.iloc[:-1], "no plus group"), (lambda data: data / 10, "same unit")],
)
def test_doubtful_classes_warn(page, spoil, message):
    with pytest.warns(UserWarning, match=message):
        page["length_job"](spoil(read_table(book.template("lengths.csv"))))

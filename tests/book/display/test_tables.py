import re

import pandas as pd

from shellstock import book


def test_text_in_a_table_stays_text():
    table = pd.DataFrame({"<i>": ["<script>"]}, index=["<b>"])
    html = book.table(table, "<u>").html
    assert all(f"&lt;{tag}&gt;" in html for tag in ("i", "script", "b", "u"))


def test_a_heading_and_a_blank_line_up_with_their_column():
    table = pd.DataFrame({"Sex": ["male", None], "Width": [90.0, None]}, index=["A", "B"])
    set_left = re.findall(r'class="ss-text">([^<]*)', book.table(table, "Crabs").html)
    assert set_left == ["Case", "Sex", "male", "–"]

import base64
import re

import pytest
from matplotlib.path import Path

from shellstock import book


def test_simulated_data_is_marked_inside_the_image():
    html = book.figure(book.axes("x", "y"), "A caption.", alt="Empty axes.", simulated=True).html
    assert b"SIMULATED DATA" in base64.b64decode(re.search(r'base64,([^"]+)', html)[1])


def test_simulated_data_cannot_pass_as_recomputed():
    with pytest.raises(ValueError, match="illustrated"):
        book.Study("lobster").figure("Figure 1", None, "recomputed", "", alt="a", simulated=True)


def test_a_live_explorer_redraws_from_its_function():
    def view(slope):
        return book.Frame(f"slope {slope:g}", lines={"line": ([0, 1], [0, slope])})

    sliders = {"slope": book.Slider("Slope", [1, 2], 1)}
    box = book.explorer(view, sliders, x=("x", 0, 1), y=("y", 0, 4), caption="c", alt="a")
    slider, picture = box.children
    assert 'd="M0 1000L1000 750"' in picture.value
    slider.value = 2
    assert 'd="M0 1000L1000 500"' in picture.value
    assert "slope 2" in picture.value


def test_a_map_puts_land_where_land_is():
    land = book.locator((13, 21, -35, -29)).collections[0].get_paths()
    assert any(path.contains_point((19.5, -33)) for path in land)
    assert not any(path.contains_point((16, -33)) for path in land)


def test_a_map_shades_the_deep_sea_and_not_the_shelf():
    (deep,) = book.locator((33, 41.5, -21.7, -15.3), depths=[1000]).patches
    rings = [Path(ring) for ring in deep.get_path().to_polygons()]
    inside = sum(ring.contains_points([(40, -20), (35.5, -20)]).astype(int) for ring in rings)
    assert list(inside % 2) == [1, 0]  # mid-channel, and Sofala Bank


def test_an_unknown_picture_lists_the_known_ones():
    with pytest.raises(ValueError, match=r"no picture 'crab'.*red-crab"):
        book.picture("crab", "A caption.")

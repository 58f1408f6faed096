from playwright.sync_api import expect


def test_a_slider_changes_the_figure(tab, address):
    tab.goto(f"{address}chapters/sofala/advice.html")
    explorer = tab.locator(".ss-explorer").first
    before = explorer.locator("path").first.get_attribute("d")
    expect(explorer.locator(".ss-readout")).to_contain_text("F0.1 is 0.21")
    explorer.locator("input").first.press("End")
    expect(explorer.locator(".ss-readout")).to_contain_text("F0.1 is 0.37")
    assert explorer.locator("path").first.get_attribute("d") != before

"""Looking at the page in a browser."""

from playwright.sync_api import expect


def column(page, name):
    """The cells of one column in the table of axes."""
    names = page.locator("#axes th").evaluate_all("all => all.map(th => th.dataset.column)")
    return page.locator(f"#axes td:nth-child({names.index(name) + 1})")


def expect_found(page, count, total):
    expect(page.locator("#found")).to_have_text(f"{count:,} of {total:,}")


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")

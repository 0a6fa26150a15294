import pytest
from driving import PAGE, SERVED, User, launch
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def browser(playwright):
    launched = launch(playwright)
    yield launched
    launched.close()


@pytest.fixture
def user(browser, tmp_path, monkeypatch):
    """Whatever a test does, the page must throw nothing, name no flag and ask for nothing outside itself."""
    monkeypatch.chdir(tmp_path)
    person = User(browser)
    yield person
    assert person.faults == []
    assert "--" not in person.text("main")
    assert {url for url in person.requests if not url.startswith(("blob:", "data:"))} <= {PAGE.as_uri(), SERVED}
    person.context.close()

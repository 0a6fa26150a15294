"""The page, from file://. $GCBP is the native command, which checks its answers."""

import csv
import io
import json
import os
import random
import subprocess
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
from driving import PAGE, PASTE, ROOT, User, launch, tabbed
from playwright.sync_api import expect

GCBP = Path(os.environ.get("GCBP", ROOT / "build" / "gcbp")).resolve()
HOSTILE = "<img src=x onerror=alert(1)></script>&amp;"

# Two legs fill a long bar for 10, and the rail takes the free offcut.
ITEMS = tabbed("Part|Length|Qty", "leg|1200|4", "rail|900|1")
STOCK = tabbed("Name|Length|Price|Stock", "long|2400|10|", "offcut|1000|0|1")


def native(*arguments):
    done = subprocess.run([GCBP, *arguments, "--format", "json"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout, parse_float=Fraction)


def workbook(**sheets):
    """The least that a workbook needs."""
    schemas = "http://schemas.openxmlformats.org"
    main, relations = f"{schemas}/spreadsheetml/2006/main", f"{schemas}/officeDocument/2006/relationships"

    def links(targets):
        listed = "".join(
            f'<Relationship Id="{key}" Type="{relations}/{kind}" Target="{to}"/>' for key, kind, to in targets
        )
        return f'<Relationships xmlns="{schemas}/package/2006/relationships">{listed}</Relationships>'

    def cell(value):
        return (
            f'<c t="inlineStr"><is><t>{value}</t></is></c>' if isinstance(value, str) else f"<c><v>{value}</v></c>"
        )

    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="{name}"/>' for n, name in enumerate(sheets, 1))
        archive.writestr("_rels/.rels", links([("book", "officeDocument", "xl/workbook.xml")]))
        archive.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{main}" xmlns:r="{relations}"><sheets>{listed}</sheets></workbook>',
        )
        archive.writestr("xl/_rels/workbook.xml.rels", links((name, "worksheet", f"{name}.xml") for name in sheets))
        for name, rows in sheets.items():
            data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
            archive.writestr(
                f"xl/{name}.xml", f'<worksheet xmlns="{main}"><sheetData>{data}</sheetData></worksheet>'
            )
    return content.getvalue()


def test_the_file_is_small_and_carries_the_licences():
    page = PAGE.read_text()
    assert len(page.encode()) <= 4_000_000
    for name in ("clp", "coinutils", "json-c", "zlib", "expat", "libxlsxwriter", "emscripten"):
        assert f"sources.debian.org/src/{name}/" in page
    assert "Eclipse Public License" in page


@pytest.mark.parametrize("example", ["Cutting", "Parcels", "Machines"])
def test_examples_are_proven_and_fit_a_phone(user, example):
    user.page.set_viewport_size({"width": 360, "height": 740})
    user.press(example)
    assert user.solve() == "solved"
    assert user.answer()["status"] == "optimal"
    assert user.page.locator("#reading .message").count() == 0
    for frame in user.page.frames:
        assert frame.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0


def test_a_paste_and_each_download(user):
    user.enter(ITEMS, STOCK)
    assert "5 items from 2 rows" in user.text("#reading")
    assert user.solve() == "solved"
    for name, content in [("items.tsv", ITEMS), ("stock.tsv", STOCK)]:
        Path(name).write_text(content)
    Path("plan.json").write_bytes(user.save("JSON"))
    Path("proof.json").write_bytes(user.save("Certificate"))
    verdict = native("verify", "items.tsv", "plan.json", "--bins", "stock.tsv", "--certificate", "proof.json")
    assert verdict["cost"] == 20 and verdict["certified_bound"] > 0

    def rows(name):
        return list(csv.DictReader(io.StringIO(user.save(name).decode("utf-8-sig"))))

    assert {(row["Part"], row["kind"]) for row in rows("CSV")} == {("leg", "long"), ("rail", "offcut")}
    assert [row["id"] for row in rows("Remaining stock") if row["stock"] != "0"] == ["long"]
    assert b"rail" in user.save("HTML") and "rail" in user.report()
    with zipfile.ZipFile(io.BytesIO(user.save("Excel"))) as book:
        assert any(b"rail" in book.read(name) for name in book.namelist() if name.startswith("xl/"))
    user.page.evaluate("document.getElementById('report').contentWindow.print = () => document.title = 'printed'")
    user.press("Print")
    assert user.page.title() == "printed"


def test_pasted_rows_never_mix_with_the_example_and_can_be_undone(user):
    user.page.locator("#items-3-1").focus()
    user.page.evaluate(PASTE, tabbed("700|2", "800|1"))
    user.settle()
    assert "3 items from 2 rows" in user.text("#reading")
    user.page.locator("#items-3-1").focus()
    user.page.evaluate(PASTE, tabbed("900|4", "950|1"))
    user.settle()
    assert "8 items from 4 rows" in user.text("#reading")
    user.press("Parcels")
    user.press("Undo")
    user.settle()
    assert "8 items from 4 rows" in user.text("#reading")


def test_pasted_csv_becomes_a_table_to_edit(user):
    assert user.paste("items", 'Part;Length;Qty\n"leg; left";1200,5;4\n') == "ready"
    assert "still the example's" in user.text("#reading")
    user.press("Edit as a table")
    expect(user.page.locator("#items-1-0")).to_have_value("leg; left")
    user.page.fill("#items-1-2", "1")
    user.solve()
    assert [item["size"] for item in user.answer()["patterns"][0]["items"]] == [Fraction("1200.5")]


def test_a_dropped_workbook_asks_for_its_sheet_and_outlives_a_reload(user):
    heading = ["Part", "Length", "Qty"]
    book = workbook(Door=[heading, ["stile", 2000, 2]], Shelf=[heading, ["board", 800.1, 3]])
    assert user.drop("items", "order.xlsx", book) == "refused"
    user.page.locator("#error .choices button", has_text="Shelf").click()
    assert user.settle() == "ready"
    user.page.reload()
    assert user.settle() == "ready"
    assert "3 items from 1 row of the sheet “Shelf”" in user.text("#reading")
    expect(user.page.locator("#items-1-1")).to_have_value("800.1")
    user.solve()
    assert {item["size"] for plan in user.answer()["patterns"] for item in plan["items"]} == {Fraction("800.1")}


def test_an_ambiguous_column_is_asked_about_for_each_table_anew(user):
    doubtful = tabbed("Mark|Size|Cut length|Qty", "A|12|1200|4", "B|16|900|1")
    assert user.enter(doubtful, STOCK) == "refused"
    assert user.solve() == "refused" and user.page.locator("#plan").is_hidden()
    assert "--" not in user.text("#reading")
    user.page.locator("#error .choices button", has_text="Cut length").click()
    user.solve()
    assert user.answer()["cost"] == 20
    assert user.paste("items", doubtful) == "refused"


def test_an_error_points_at_its_cell_or_field_and_typing_is_kept(user):
    user.enter(ITEMS, STOCK)
    for selector, wrong, right in [("#items-2-1", "9oo", "900"), ("#stock-2-3", "-1", "1"), ("#spacing", "x", "0")]:
        user.page.fill(selector, wrong)
        user.page.reload()
        assert user.solve() == "refused"
        field = user.page.locator(selector)
        expect(field).to_have_value(wrong)
        expect(field).to_be_focused()
        expect(field).to_have_attribute("aria-invalid", "true")
        assert "--" not in user.text("main")
        user.page.fill(selector, right)
        assert user.settle() == "ready"


def test_short_stock_and_a_plan_that_is_out_of_date(user):
    user.enter(ITEMS, tabbed("Length|Stock", "2400|2"))
    assert user.solve() == "solved"
    answer = user.answer()
    assert answer["status"] == "short" and [item["id"] for item in answer["unpacked"]] == ["rail"]
    assert "left out" in user.report().lower()
    assert user.page.locator("#stale").is_hidden()
    user.page.fill("#stock-1-1", "3")
    assert user.page.locator("#stale").is_visible()


@pytest.mark.parametrize("can_suspend", [True, False])
def test_stop_keeps_the_best_plan(user, can_suspend):
    """Sizes of nine digits fill the bins three at a time: the bound is plain, and that packing is out of reach."""
    if not can_suspend:
        user.serve(PAGE.read_text().replace("WebAssembly.Suspending", "WebAssembly.Missing"))
    generator, sizes = random.Random(1), []
    for _ in range(700):
        pair = [generator.randint(260_000_000, 370_000_000) for _ in range(2)]
        sizes += [*pair, 1_000_000_000 - sum(pair)]
    Path("items.csv").write_text("size\n" + "".join(f"{size}\n" for size in sizes))
    Path("stock.tsv").write_text(tabbed("Length|Price", "1000000000|1"))
    user.enter(Path("items.csv").read_text(), Path("stock.tsv").read_text())
    user.page.click("#more summary")
    user.page.fill("#time-limit", "3600")
    user.page.click("#solve")
    expect(user.page.locator("#live-bound")).to_have_text("700", timeout=60_000)
    expect(user.page.locator("#live-cost")).not_to_have_text("–", timeout=60_000)
    shown = int(user.text("#live-cost"))
    user.page.click("#stop")
    assert user.settle() == "solved"
    assert user.answer()["stopped"] == "interrupt"
    Path("plan.json").write_bytes(user.save("JSON"))
    assert 700 < native("verify", "items.csv", "plan.json", "--bins", "stock.tsv")["cost"] <= shown


def test_markup_stays_text(user):
    user.enter(
        tabbed(f"Part|Length|{HOSTILE}", f"{HOSTILE}|1200|{HOSTILE}"), tabbed("Name|Length", f"{HOSTILE}|2400")
    )
    user.solve()
    assert HOSTILE in user.report() and HOSTILE in user.text("#reading")
    user.page.fill("#items-1-1", "<img src=x>")
    assert user.settle() == "refused" and "<img src=x>" in user.text("#error")
    assert [frame.locator("img").count() for frame in user.page.frames] == [0, 0]


def test_a_job_by_keyboard_alone(user):
    keyboard = user.page.keyboard
    for keys in ["Tab"] * 4 + ["Enter"] + ["Tab"] * 4:
        keyboard.press(keys)
    for text in ["leg", "1200", "3"]:
        keyboard.type(text)
        keyboard.press("Tab")
    for keys in ["Escape", "Tab", "Tab", "Tab", "ArrowDown", "ArrowRight"]:
        keyboard.press(keys)
    keyboard.type("2400")
    keyboard.press("Control+Enter")
    assert user.settle() == "solved"
    assert user.answer()["bins"] == 2
    unlabelled = (
        "fields => fields.filter(field => !field.labels.length && !field.ariaLabel && !field.hidden).length"
    )
    assert user.page.locator("input, select").evaluate_all(unlabelled) == 0


def test_formulas_cost_the_same_as_in_the_command(user):
    """Each group fills one bin of its own kind, so the patterns show each formula's cost at each count."""
    formulas = ["n^0.7", "1+log(n)", "10*sqrt(n)/3", "ceil(n/3)*1.1+n*0.1"]
    groups = [(f"m{index}n{n}", formula, n) for index, formula in enumerate(formulas) for n in range(1, 13)]
    items = tabbed("Size|Count|Material", *(f"1|{n}|{name}" for name, _, n in groups))
    stock = tabbed("Capacity|Cost|Stock|Material", *(f"12|{formula}|1|{name}" for name, formula, _ in groups))
    Path("items.tsv").write_text(items)
    Path("stock.tsv").write_text(stock)
    user.enter(items, stock)
    user.solve()
    answers = user.answer(), native("solve", "items.tsv", "--bins", "stock.tsv")
    in_page, in_command = ({plan["group"]: plan["cost"] for plan in answer["patterns"]} for answer in answers)
    assert in_page == in_command and len(in_page) == len(groups)


def test_running_out_of_memory_gives_a_message(playwright):
    browser = launch(playwright, "--js-flags=--wasm-max-mem-pages=300")
    user = User(browser)
    assert user.drop("items", "many.csv", b"size\n" + b"1234\n" * 2_000_000) == "refused"
    assert "out of memory" in user.text("#error").lower()
    user.press("Cutting")
    assert user.solve() == "solved"
    browser.close()

"""Design tables as people save them."""

import csv
import random
import zipfile

import pytest

from SemanticFeatures.operations.families.dials import Dial, Dials, FamilyError
from SemanticFeatures.operations.families.exports import stems
from SemanticFeatures.operations.families.tables.reading import sheets_in, table_of
from SemanticFeatures.operations.families.tables.writing import write_verdicts

DIALS = Dials(
    [
        Dial("größe", "length", 1.0),
        Dial("lug.turn", "angle", 0.0),
        Dial("holes", "count", 2.0),
        Dial("bore.size", "text", ""),
        Dial("cut.flip", "switch", False),
    ]
)
CLEAN = "name,größe,lug.turn\nsmall,12.7,45\nlarge,1270,22.5\n"
ROWS = [("small", {"größe": 12.7, "lug.turn": 45}), ("large", {"größe": 1270, "lug.turn": 22.5})]


@pytest.fixture
def read(tmp_path):
    def read(content, encoding=None, sheet=None):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return table_of(sheets_in(path, DIALS, encoding), DIALS, sheet).rows

    return read


def plain(rows):
    return [(row.name, row.error or row.values) for row in rows]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_every_encoding_delimiter_and_line_end(read, encoding, delimiter, ending):
    text = CLEAN.replace(",", delimiter).replace("\n", ending)
    assert plain(read(text.encode(encoding))) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        "name;größe;lug.turn\nsmall;12,7;45\nlarge;1.270;22,5",
        "sep=;\nname;größe;lug.turn\nsmall;12,7;45,000\nlarge;1 270,0;22,5",
        'name,größe,lug.turn\nsmall,"12,7",45\nlarge,1270,"22,5"',
        'name,größe,lug.turn\nsmall,12.7,45\nlarge,"1,270",22.5',
        "NAME , GRÖSSE , Lug.Turn\n small , 12.7 MM , 45°\nlarge,1.27E+03,22.5 Deg",
        'name,größe,lug.turn\nsmall,1/2",45 degrees\nlarge,127cm,22 1/2',
        "name,größe [in],lug.turn (°)\nsmall,0.5,45\nlarge,1270 mm,22½",
        "name,Größe in inches,lug.turn / deg\nsmall,.5,45\nlarge,50,+22.5",
        "name,größe_cm,lug.turn\nsmall,1.27,45\nlarge,127,22.5",
        "name,größe,lug.turn\n,in,deg\nsmall,0.5,45\nlarge,50,22.5",
        "Größe\nAll, new\n\n,,\nname,größe,lug.turn\nsmall,12.7,45\n,,\nlarge,1270,22.5,\n",
        ",,größe,lug.turn,Notes,# price\n,small,12.7,45,fine,3\n# more\n,large,1270,22.5,,4",
        "größe,lug.turn,Part Number\n12.7,45,small\nGröße,lug.turn,part number\n1270,22.5,large",
        f"```\n{CLEAN}Total,1282.7,67.5\n```",
        "name,small,large\ngröße,12.7,1270\nlug.turn,45,22.5",
    ],
)
def test_the_result_equals_the_clean_files(read, text):
    assert plain(read(text)) == ROWS


def test_words_switches_and_empty_cells(read):
    assert plain(read("bore.size,cut.flip,holes\nM6,Yes,\n,FALSE,4 pcs")) == [
        ("", {"bore.size": "M6", "cut.flip": True}),
        ("", {"cut.flip": False, "holes": 4}),
    ]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("größe;holes\n1.270;2\n5;2", "Cell A2 (1.270) could be 1.270 or 1270"),
        ("größe;holes\n1,270;2\n5;2", "Cell A2 (1,270) could be 1.270 or 1270"),
        ("größe,holes\nwide,2\n5,2", "Cell A2 (wide) is no number."),
        ("größe,holes\n1.2.3,2\n5,2", "Cell A2 (1.2.3) is no number."),
        ("größe,holes\n1/0,2\n5,2", "Cell A2 (1/0) is no number."),
        ("größe,holes\n=1+1,2\n5,2", "Cell A2 (=1+1) is no number."),
        ("größe,holes\n3 kg,2\n5,2", "Cell A2 (3 kg) has a unit that is unknown"),
        ("größe,holes\n3 deg,2\n5,2", "größe is a length"),
        ("größe,holes\n12,7,2\n5,2", "Cell C2 (2) has no heading"),
    ],
)
def test_a_bad_cell_is_named_and_costs_only_its_row(read, text, complaint):
    bad, good = read(text)
    assert (complaint in bad.error, good.error, good.values["größe"]) == (True, None, 5)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("", "is empty"),
        ("größe\n", "no row under its header"),
        ("name,gröse\na,1", "Cell B1: The family has no parameter 'gröse'. Did you mean größe?"),
        ("größe,hoels\n1,2", "Cell B1: The family has no parameter 'hoels'"),
        ("größe,GRÖSSE (mm)\n1,2", "Cells A1 and B1 both name größe"),
        ("größe (kg)\n1", "has a unit that is unknown"),
        ('name,größe\n"a,1\nb,2\n', "from row 2 on"),
        (bytes(range(256)), "no text"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0", "Save it as xlsx"),
    ],
)
def test_a_table_that_makes_no_sense_says_why(read, content, complaint):
    with pytest.raises(FamilyError) as error:
        read(content)
    assert complaint in str(error.value)


def test_a_stray_byte_does_not_spoil_the_other_letters(read):
    assert plain(read("name,größe,notes\nGrün,3,".encode() + b"\xe9")) == [("Grün", {"größe": 3})]


def test_a_code_page_can_be_named(read):
    assert plain(read("name,holes\nшлиц,3".encode("cp1251"), "cp1251")) == [("шлиц", {"holes": 3})]


def workbook(path, cells, strings=(), formats=()):
    """An xlsx file as a spreadsheet program lays it out, with a sheet of notes before the table."""
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    codes = "".join(
        f"<numFmt numFmtId='{200 + n}' formatCode='{c}'/>" for n, c in enumerate(formats)
    )
    styles = "".join(f'<xf numFmtId="{n}"/>' for n in (0, 14, *range(200, 200 + len(formats))))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in {
            "workbook": f'<workbook {main} xmlns:r="r"><sheets><sheet name="Notes" r:id="a"/>'
            '<sheet name="Sizes" r:id="b"/></sheets></workbook>',
            "sharedStrings": f"<sst {main}>{''.join(f'<si>{s}</si>' for s in strings)}</sst>",
            "styles": f"<s {main}><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs></s>",
            "one": f"<worksheet {main}><sheetData/></worksheet>",
            "two": f"<worksheet {main}><sheetData>{cells}</sheetData></worksheet>",
        }.items():
            archive.writestr(f"xl/{name}.xml", text)
        links = '<l><r Id="a" Target="one.xml"/><r Id="b" Target="/xl/two.xml"/></l>'
        archive.writestr("xl/_rels/workbook.xml.rels", links)
    return path.read_bytes()


def test_a_workbook_with_formulas_formats_and_faults(read, tmp_path):
    cells = [
        '<c r="B3" t="s"><v>0</v></c>',
        '<c r="B4"><f>1+0.27</f><v>1.27</v></c>',
        '<c r="B5" s="2"><v>0.5</v></c>',
        '<c r="B6"><v>3.1749999999999998</v></c>',
        '<c r="B7" s="1"><v>45000</v></c>',
        '<c r="B8" t="e"><v>#DIV/0!</v></c>',
        '<c r="B9"><f>1+1</f></c>',
    ]
    rows = "".join(f'<row r="{n}">{cell}</row>' for n, cell in enumerate(cells, 3))
    data = workbook(tmp_path / "a", rows, ["<r><t>grö</t></r><r><t>ße</t></r>"], ['0.0" in"'])
    assert [row.error or row.values["größe"] for row in read(data)] == [
        1.27,
        12.7,
        3.175,
        "Cell B7 (45000) is a date.",
        "Cell B8 (#DIV/0!) is the error #DIV/0!.",
        "Cell B9 is a formula whose value was not saved.",
    ]
    with pytest.raises(FamilyError, match="no sheet Other, only Notes, Sizes"):
        read(data, sheet="Other")


def variant(name, **values):
    return {"name": name, "values": values, "status": "valid", "findings": [], "files": []}


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_verdicts_can_be_read_as_a_table_again(tmp_path, suffix):
    write_verdicts(path := tmp_path / f"out{suffix}", [variant(n, **v) for n, v in floats(ROWS)])
    assert plain(table_of(sheets_in(path, DIALS), DIALS).rows) == ROWS


def floats(rows):
    return [(name, {key: float(value) for key, value in values.items()}) for name, values in rows]


def test_text_never_becomes_a_formula(tmp_path):
    names = ["=1+1", "+1", "-1+1", "@SUM(1)", " =1", "a;=1", "a\t=1", "a\n=1"]
    variants = [variant(name, größe=-1.0) for name in names]
    write_verdicts(tmp_path / "out.csv", variants)
    text = (tmp_path / "out.csv").read_text(encoding="utf-8-sig")
    for delimiter in ",;\t":
        cells = {
            cell.strip()
            for row in csv.reader(text.splitlines(), delimiter=delimiter)
            for cell in row
        }
        assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} <= {"-1"}
    write_verdicts(tmp_path / "out.xlsx", variants)
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")


def test_a_name_never_leads_out_of_the_folder_or_onto_another_file():
    names = [
        "../up",
        "/etc/x",
        "C:\\x",
        "..",
        "",
        "NUL",
        "a",
        "A",
        "a",
        "Größe 1",
        "x" * 999,
        "own",
    ]
    assert list(stems(names, ["Own"])) == [
        *("__up", "_etc_x", "C__x", "_", "variant", "_NUL"),
        *("a", "A-2", "a-3", "Größe 1", "x" * 50, "own-2"),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_any_damage_gives_rows_or_a_message(read, tmp_path, seed):
    chance, outcomes = random.Random(seed), set()
    write_verdicts(tmp_path / "a.xlsx", [variant(n, **v) for n, v in floats(ROWS)])
    pieces = [*(c.encode() for c in ',;"\n\t.e-/ 09½[('), b"\xff", b"\0", "größe".encode()]
    for clean in (CLEAN.encode(), (tmp_path / "a.xlsx").read_bytes()):
        for _ in range(150):
            data = bytearray(clean)
            for _ in range(chance.randint(1, 5)):
                place = chance.randrange(len(data))
                data[place : place + chance.randint(0, 3)] = chance.choice(pieces)
            try:
                rows = read(bytes(data))
            except FamilyError as error:
                outcomes.add("message" if str(error).endswith((".", "?")) else str(error))
            else:
                values = (value for row in rows for value in row.values.values())
                outcomes.add("rows" if all(abs(v) < float("inf") for v in values) else repr(rows))
    assert outcomes == {"rows", "message"}

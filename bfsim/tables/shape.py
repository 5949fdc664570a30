"""A sheet's parts: titles, the header with the rows that belong to it, the rows of data, and footnotes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from bfsim.tables.fields import ReadOptions, Schema, mapped
from bfsim.tables.headers import match_header
from bfsim.tables.numbers import is_number, looks_numeric, read_year
from bfsim.tables.problems import Findings, Problem
from bfsim.tables.sheets import Sheet, column_letter
from bfsim.tables.statements import statement
from bfsim.tables.text import Cell, fold, text_of
from bfsim.tables.units import parse_unit
from bfsim.tables.vocabulary import note_opening, whole_phrase

_HEADER_SEARCH_ROWS = 60
_OVER_DATA = 1.5  # known cells that standing right over the data is worth
_FOOTNOTE_MARK = re.compile(r"#|[*†‡¹²³⁴ᵉʳ]|\(?[\derp][/)] ?[^\d\s]|[erp] ?(estimated|revised|prelim)", re.IGNORECASE)
RAGGED = "more cells than headers"
Line = tuple[int, str]  # a row's number and its text


@dataclass(frozen=True, eq=False)
class Header:
    row: int  # its index in the sheet
    texts: list[str]
    years: dict[int, int]  # by column
    known: int  # how many of its cells mean something


@dataclass(frozen=True, eq=False)
class Shape:
    header: Header
    header_number: int
    above: list[str]  # what spans each column, over the header
    below: list[str]  # a row of units or of subheadings under it
    titles: list[Line]
    rows: list[list[Cell]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    headings: list[Line] = field(default_factory=list)  # among the rows
    footnotes: list[Line] = field(default_factory=list)

    def cells(self, index: int) -> list[Cell]:
        return [row[index] for row in self.rows]

    def label(self, index: int) -> str:
        return f"column {column_letter(index)} ('{self.header.texts[index]:.60}')"


def _filled(row: Sequence[Cell]) -> list[int]:
    return [index for index, cell in enumerate(row) if cell is not None]


def _joined(row: Sequence[Cell]) -> str:
    return ", ".join(text_of(cell) for cell in row if cell is not None)


def find_header(sheet: Sheet, schema: Schema, options: ReadOptions) -> Header:
    """The row in which most cells mean something, of those before the data."""
    rows = sheet.rows[:_HEADER_SEARCH_ROWS]
    is_narrow = all(len(_filled(row)) == 1 for row in rows[-2:]) and not any(
        sum(map(is_number, row)) > 1 for row in rows
    )
    best, best_score = None, (-1.0, False)
    for number, row in enumerate(rows):
        filled = _filled(row)
        if len(filled) == 1 and not is_narrow and not _is_over_numbers(filled[0], rows[number + 1 : number + 2]):
            continue
        if best and best.known > 1 and _is_data(row, best.texts, schema):
            break
        header = _header_at(number, row, schema, options)
        # A title that commas have cut up may hold as many known words, but has no numbers under it.
        over_data = any(
            _is_data(below, header.texts, schema) or _is_subheading(below, header.texts, schema)
            for below in rows[number + 1 : number + 2]
        )
        if (score := (header.known + _OVER_DATA * (over_data and header.known > 0), bool(header.years))) > best_score:
            best, best_score = header, score
    return best or _header_at(0, rows[0], schema, options)


def _is_over_numbers(index: int, below: list[list[Cell]]) -> bool:
    """A lone header, to the right of a column that has none."""
    return any(0 < index == len(row) - 1 and is_number(row[index]) and not read_year(row[index]) for row in below)


def _is_data(row: list[Cell], headers: list[str], schema: Schema) -> bool:
    """Whether a row under these headers holds values, and is not a row of years."""
    numbers = [cell for cell in row if is_number(cell)]
    years = [year for year in map(read_year, numbers) if year]
    if len(years) < max(2, len(numbers)):
        return bool(numbers)
    under_year = any(
        read_year(cell) and "year" in whole_phrase(header, "columns")
        for cell, header in zip(row, headers, strict=False)
    )
    if under_year and text_of(row[0]) not in ("", headers[0]):
        return True
    first = text_of(row[_filled(row)[0]])
    is_a_run = len(years) > 2 and all(abs(later - earlier) == 1 for earlier, later in pairwise(years))
    return not (is_a_run or (read_year(first) and row[0] is None) or _means_something(first, schema))


def _means_something(text: str, schema: Schema) -> bool:
    if match_header(text, schema):
        return True
    if not schema.amounts:
        return False
    return bool(whole_phrase(text, "columns")) or statement(text).has("made", "value", *schema.amounts)


def _header_at(number: int, row: list[Cell], schema: Schema, options: ReadOptions) -> Header:
    texts = [text_of(cell) for cell in row]
    years = {index: year for index, cell in enumerate(row) if schema.amounts and (year := read_year(cell))}
    has_values = any(is_number(cell) and index not in years for index, cell in enumerate(row))
    steps = [later - earlier for earlier, later in pairwise(years.values()) if later != earlier]
    # Amounts can look like years, but they seldom run in order, or repeat as years under several titles do.
    in_order = len({step > 0 for step in steps}) < 2 or len(set(years.values())) < len(years) or 1 in map(abs, steps)
    if has_values or not in_order:
        years = {}
    named = [
        text
        for text in texts
        if text and not is_number(text) and (mapped(text, options) or _means_something(text, schema))
    ]
    return Header(number, texts, years, len(named) + len(years))


def find_shape(sheet: Sheet, header: Header, schema: Schema, findings: Findings) -> Shape:
    width, top, start = len(header.texts), header.row, header.row + 1
    texts, above, below = list(header.texts), [""] * width, [""] * width
    if top and schema.amounts and _spans_columns(sheet.rows[top - 1], texts):
        top -= 1
        upper = _padded_texts(sheet.rows[top], width)
        first_value = min(header.years, default=next(index for index, text in enumerate(texts) if text))
        texts = [text or upper[index] for index, text in enumerate(texts)]
        above = _carried_right(
            [text * (index >= first_value and text != texts[index]) for index, text in enumerate(upper)]
        )
    years = header.years
    if start < len(sheet.rows) and _is_subheading(sheet.rows[start], texts, schema):
        below, start = _padded_texts(sheet.rows[start], width), start + 1
        texts += [""] * (len(below) - width)
        above += [""] * (len(below) - width)
        years = dict(years)
        for index in range(1, len(texts)):
            if schema.amounts and below[index] and below[index - 1] and not texts[index]:
                texts[index] = texts[index - 1]
                years |= {index: years[index - 1]} if index - 1 in years else {}
    titles = [(sheet.row_numbers[index], _joined(sheet.rows[index])) for index in range(top)]
    shape = Shape(Header(header.row, texts, years, header.known), sheet.row_numbers[header.row], above, below, titles)
    _gather_rows(sheet, start, shape, findings)
    return shape


def _padded_texts(row: list[Cell], width: int) -> list[str]:
    return [text_of(cell) for cell in row] + [""] * (width - len(row))


def _carried_right(texts: list[str]) -> list[str]:
    carried = list(texts)
    for index in range(1, len(texts)):
        carried[index] = texts[index] or carried[index - 1]
    return carried


def _spans_columns(row: list[Cell], texts: list[str]) -> bool:
    """Whether this row above the header is a part of it, rather than a title that a comma has cut up."""
    filled = _filled(row)
    if filled[-1] >= len(texts):
        return False
    names_a_column = bool(whole_phrase(text_of(row[filled[0]]), "columns"))
    heads_the_labels = (
        filled[0] == 0 and names_a_column and (not texts[0] or text_of(row[0]) == texts[0] or len(filled) > 2)
    )
    return heads_the_labels or (filled[0] > 0 and len(filled) > 1)


def _is_subheading(row: list[Cell], headers: list[str], schema: Schema) -> bool:
    texts = {index: text_of(row[index]) for index in _filled(row) if fold(text_of(row[index])) or row[index] == "%"}
    units = [index for index, text in texts.items() if parse_unit(text)]
    if any(is_number(text) or text in ("NO", "NE", "NA", "IE") for text in texts.values()):
        return False
    if any(index < len(headers) and "unit" in whole_phrase(headers[index], "columns") for index in units):
        return False
    if units:
        return True
    lists = ("made", "value", "used", "other_measures", "other_products", "steel", *schema.amounts)
    return (
        bool(schema.amounts)
        and len(texts) > 1
        and 0 not in texts
        and all(statement(t).has(*lists) for t in texts.values())
    )


def _gather_rows(sheet: Sheet, start: int, shape: Shape, findings: Findings) -> None:
    width, header = len(shape.header.texts), sheet.rows[shape.header.row]
    rows, numbers = sheet.rows[start:], sheet.row_numbers[start:]
    has_data = [_has_data(row, width) for row in rows]
    last = max((index for index, data in enumerate(has_data) if data), default=len(rows))
    labels = {i: text.lower() for i, text in enumerate(shape.header.texts) if text and not looks_numeric(text)}
    first_label = min(labels, default=0)
    short = []
    for index, (row, number) in enumerate(zip(rows, numbers, strict=True)):
        if row == header:
            shape.footnotes.append((number, _joined(row)))
        elif (
            len(row) > first_label
            and str(row[first_label]).lower() == labels.get(first_label)
            and _is_header(row, labels)
        ):
            findings.refuse(second_table((number, _joined(row))))
            return
        elif not has_data[index] and _is_prose(row, width, trailing=index > last):
            is_heading = index < last and not _is_footnote(row)
            (shape.headings if is_heading else shape.footnotes).append((number, _joined(row)))
        elif sheet.delimiter and any(cell is not None for cell in row[width:]):
            message = (
                f"row {number} has {len(row)} cells under {width} headers. Put quotes around any value that has "
                f"'{sheet.delimiter}' in it."
            )
            findings.problems.append(Problem(message, cause=RAGGED))
        else:
            shape.rows.append(row + [None] * (width - len(row)) if len(row) < width else row)
            shape.numbers.append(number)
            if len(row) < width and any(shape.header.texts[len(row) :]):
                short.append(f"row {number}")
    findings.note_places("Fewer cells than headers, so the last ones were read as empty", short)


def second_table(line: Line) -> str:
    return (
        f"row {line[0]} ('{line[1]:.40}') seems to start a second table. Put each on a sheet of its own, or join them."
    )


def _is_header(row: list[Cell], labels: dict[int, str]) -> bool:
    return len(_filled(row)) > 1 and not any(is_number(row[index]) for index in labels if index < len(row))


def _has_data(row: list[Cell], width: int) -> bool:
    filled = len(row) - row.count(None)
    if filled > 2 and not (isinstance(row[0], str) and _could_open_a_note(row[0])) and row[0] is not None:
        return True
    return (filled > 1 or width == 1) and any(map(looks_numeric, reversed(row))) and not _is_footnote(row)


def _could_open_a_note(text: str) -> bool:
    return not text[0].isalnum() or bool(
        _FOOTNOTE_MARK.match(text) or (text[0].isalpha() and note_opening().match(text))
    )


def _is_prose(row: list[Cell], width: int, *, trailing: bool) -> bool:
    """Of a row with no number: whether it is prose, rather than data that is all wrong or missing."""
    filled = _filled(row)
    # In a CSV file, a footnote with a comma spills into the next column.
    spilt = trailing and len(filled) < min(width, 3) and filled == [0, 1] and len(fold(text_of(row[1]))) > 3
    alone = len(filled) == 1 and not is_number(row[filled[0]])
    return alone or spilt or _is_footnote(row) or not any(fold(text_of(cell)) for cell in row)


def _is_footnote(row: list[Cell]) -> bool:
    first = next(cell for cell in row if cell is not None)
    if not isinstance(first, str):
        return False
    if not (_FOOTNOTE_MARK.match(first) or note_opening().match(first)):
        return False
    # A plant may be called "#2", so a marked row with several numbers is still data.
    return sum(map(looks_numeric, row)) < (1 if re.match(r"#\d", first) else 2)

"""What the pages share."""

import contextlib
import re
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from matplotlib.figure import Figure

from bfsim.base.text import number_text
from bfsim.errors import BfsimError, collected_notes
from bfsim.plots.style import figure_bytes


def plain(text: str) -> str:
    """Streamlit reads Markdown everywhere, and users' text must not be taken for it."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text).replace("\n", "  \n")


@contextlib.contextmanager
def messages(hide: str = "") -> Iterator[None]:
    """Show an error as the command line words it, and the notes after the results. `hide` is a temporary folder."""
    with collected_notes() as notes:
        try:
            yield
        except BfsimError as error:
            st.error(plain(str(error).replace(hide, "")))
    for note in notes:
        st.warning(plain(note.replace(hide, "")))


def picture(figure: Figure) -> None:
    st.image(figure_bytes(figure, "png", dpi=130), width="stretch")


def number_table(frame: pd.DataFrame) -> None:
    st.dataframe(frame.style.format(number_text), hide_index=True, placeholder="")


def download(label: str, name: str, write: Callable[[Path], Any]) -> None:
    """A button whose file is made only when it is pressed."""

    def content() -> bytes:
        with tempfile.TemporaryDirectory() as folder, collected_notes():
            write(Path(folder) / name)
            return (Path(folder) / name).read_bytes()

    st.download_button(label, content, file_name=name, on_click="ignore")

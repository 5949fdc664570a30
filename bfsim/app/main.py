"""The script that Streamlit runs."""

import streamlit as st

from bfsim.app import curves_page, equilibrium_page, furnace_page, inventory_page, logs_page
from bfsim.app.widgets import STYLE, messages

st.set_page_config(page_title="bfsim", layout="wide")
pages = {
    "Furnace": furnace_page.show,
    "Curves": curves_page.show,
    "Equilibrium": equilibrium_page.show,
    "Logs": logs_page.show,
    "Inventory": inventory_page.show,
}
page = st.navigation(
    [st.Page(show, title=title, url_path=title.lower()) for title, show in pages.items()], position="top"
)
st.html(STYLE)
with messages():
    page.run()

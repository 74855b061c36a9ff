"""Results in, Plotly figures out. No Streamlit here: see ``style`` for what a figure is."""

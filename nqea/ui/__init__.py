"""The Streamlit app: the shell, what a tab remembers, and one folder a page."""

"""The Instances page, and the picker in the sidebar of Run."""

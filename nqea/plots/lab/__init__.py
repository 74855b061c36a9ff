"""The whole lab as one HTML file, with runs that are computed ahead."""

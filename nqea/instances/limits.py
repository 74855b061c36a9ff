"""How large an instance and its file may be. Each is checked before the memory is taken."""

MAX_ITEMS = 10_000
MAX_UPLOAD_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20

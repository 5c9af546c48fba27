"""How large a table may be. The model limits customers and boxes."""

FILE_MB = 100
ROWS = 250_000
CELLS = 15_000_000
UNPACKED_MB = 500
WORKBOOK_MEMORY_MB = 1_200
WORKBOOK_SECONDS = 60

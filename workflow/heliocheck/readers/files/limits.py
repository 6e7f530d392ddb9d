"""Bounds on what is read. They lie far above real use and stop a wrong or damaged file early."""

MAX_FILE_BYTES = 8 * 10**9  # on disk and unpacked; a century of minutes in 20 columns is less
MAX_WORKBOOK_BYTES = 10**9  # unpacked; a workbook is read whole
MAX_SHEET_CELLS = 50_000_000
MAX_PACKING_RATIO = 500  # gzip cannot pass 1032; columns of measurements reach about 30
ANY_PACKING_BYTES = 10**8  # up to this size unpacked, the ratio is not asked about
MAX_MEMBERS = 50_000
MAX_COLUMNS = 20_000
MAX_LINE_BYTES = 1_000_000
MAX_ROWS = 60_000_000
MAX_REJECTIONS = 200_000  # in one file
FIRST_YEAR, LAST_YEAR = 1800, 2100

"""A customer's statement for a period: a workbook, and one page that works offline."""

"""The experiments of the thesis's chapter 5: trials, then tables, then terminal and workbook."""

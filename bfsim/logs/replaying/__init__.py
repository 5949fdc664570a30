"""Step 4: run the balance on every row, and add the rows up to yearly totals."""

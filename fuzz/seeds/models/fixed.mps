NAME          A B
ROWS
 N  COST
 G  ROW 1
COLUMNS
    ITEM A    COST      -5             ROW 1     -2
RHS
              ROW 1     -3
BOUNDS
 BV BND       ITEM A
ENDATA

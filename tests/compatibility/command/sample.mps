*SENSE:Minimize
* The objective is the negated profit.
* mkb-name * "sample"
* mkb-name Old_bridge "Old bridge"
* mkb-name x__Park "=Park"
NAME          sample
ROWS
 N  profit
 L  budget
 L  staff
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    Old_bridge  profit    -120
    Old_bridge  budget    40
    Old_bridge  staff     3
    Depot     profit    -75.5
    Depot     budget    25
    Depot     staff     2
    x__Park   profit    -50
    x__Park   budget    25
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       budget    50
    RHS       staff     4
BOUNDS
 BV BND       Old_bridge
 BV BND       Depot
 BV BND       x__Park
ENDATA

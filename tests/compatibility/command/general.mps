*SENSE:Minimize
* mkb-name * "general"
NAME          m_general
ROWS
 N  profit
 G  load
 E  drivers
 L  hitch
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    van       profit    4
    van       load      3
    van       drivers   1
    truck     profit    10.5
    truck     load      8
    truck     drivers   1
    truck     hitch     -1
    trailer   profit    3
    trailer   load      4
    trailer   hitch     1
    MARKER    'MARKER'                 'INTEND'
    mkb_one   profit    5
RHS
    RHS       load      14
    RHS       drivers   2
    RHS       hitch     0
BOUNDS
 UP BND       van       4
 UP BND       truck     2
 BV BND       trailer
 FX BND       mkb_one   1
ENDATA

Maximize
 value: + 21 x0 + 31 x1 + 37 x2 + 56 x3 + 34 x4 - 12 x5 + 36 x6 + 17 x7
Subject To
 budget: + 20 x0 + 24 x1 + 11 x2 + 51 x3 + 30 x4 + 35 x5 + 14 x6 + 10 x7 <= 311
 staff: + 9 x0 + 6 x1 + 30 x2 + 40 x3 + 23 x4 + 56 x5 + 53 x6 + 8 x7 <= 287
 demand: - 3 x0 + 20 x1 - 9 x2 + 17 x3 + 11 x4 + 16 x5 - 1 x6 + 16 x7 >= 30
 balance: x1 + x2 - x6 = 1
 share: 0.5 x3 + 0.25 x7 <= 3.75
Bounds
 x0 <= 1
 x1 <= 3
 x2 <= 2
 x3 <= 20
 x4 <= 1
 x5 <= 3
 x6 <= 2
 x7 <= 4
General
 x0 x1 x2 x3 x4 x5 x6 x7
End

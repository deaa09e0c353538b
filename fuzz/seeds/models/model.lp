\ mkb-name a "A a"
Maximize
 obj: 12 a + 7.5 b
Subject To
 r: 4 a + 2 b <= 5
 - a - b >= -2
Bounds
 0 <= b <= 1
Binaries
 a
Generals
 b
End

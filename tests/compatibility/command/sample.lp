\ mkb-name * "sample"
\ mkb-name Old_bridge "Old bridge"
\ mkb-name x__Park "=Park"
Maximize
 profit: 120 Old_bridge + 75.5 Depot + 50 x__Park
Subject To
 budget: 40 Old_bridge + 25 Depot + 25 x__Park <= 50
 staff: 3 Old_bridge + 2 Depot <= 4
Binaries
 Old_bridge Depot x__Park
End

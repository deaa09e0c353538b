\ mkb-name * "general"
Minimize
 profit: 4 van + 10.5 truck + 3 trailer + 5 mkb_one
Subject To
 load: 3 van + 8 truck + 4 trailer >= 14
 drivers: 1 van + 1 truck = 2
 hitch: - 1 truck + 1 trailer <= 0
Bounds
 0 <= van <= 4
 0 <= truck <= 2
 mkb_one = 1
Binaries
 trailer
Generals
 van truck
End

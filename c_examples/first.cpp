// A first program in C++. With mkb installed:   c++ -std=c++17 first.cpp $(pkg-config --cflags --libs mkb)
#include <iostream>
#include <mkb.hpp>

int main() {
    const std::vector<int> profits{120, 75, 64, 90, 38, 52, 110, 27};
    const std::vector<int> budget{40, 25, 18, 35, 10, 20, 45, 8}, staff{3, 2, 4, 1, 2, 1, 3, 2};
    mkb::Solver solver(profits, {budget, staff}, {100, 8});

    const mkb::Range range = solver.bounds();
    std::cout << "every optimum has " << range.lower << " to " << range.upper << " items\n";

    solver.set_time_limit(std::chrono::seconds(10));
    if (solver.solve() == mkb::Status::ok) std::cout << "the optimum is " << solver.solution()->value << '\n';

    // A copy is independent, so it can answer a "what if".
    mkb::Solver what_if = solver;
    mkb::Fixings fixings(profits.size(), mkb::unfixed);
    fixings[0] = 0;
    what_if.restrict_to(fixings);
    what_if.solve();
    std::cout << "without item 0 it is " << what_if.solution()->value << '\n';

    try {
        solver.set_incumbent({1, 1, 1, 1, 1, 1, 1, 1});
    } catch (const mkb::Error &error) {
        std::cout << error.what() << '\n';
    }
}

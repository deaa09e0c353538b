#include <cassert>
#include <cmath>
#include <fstream>
#include <iostream>
#include <mkb.hpp>
#include <random>

namespace {

using Integers = std::vector<std::int64_t>;
using mkb::Kind;
using mkb::Status;

// Its one optimum is items 1 and 2, worth 6. Item 0 alone is worth 5.
mkb::Solver tiny() { return mkb::Solver({5, 3, 3}, {{2, 1, 1}, {1, 2, 1}}, {2, 3}); }

// A problem that no test could wait for.
mkb::Solver hard() {
    std::minstd_rand random;
    std::vector<unsigned long> profits(250), capacities(30);
    std::vector<std::vector<unsigned long>> weights(30, profits);
    for (std::size_t row = 0; row < 30; row++) {
        for (std::size_t item = 0; item < 250; item++) {
            const auto weight = weights[row][item] = 1 + random() % 1000;
            profits[item] += weight + random() % 500;
            capacities[row] += weight / 2;
        }
    }
    return mkb::Solver(profits, weights, capacities);
}

bool is(mkb::Range range, int lower, int upper) { return range.lower == lower && range.upper == upper; }
bool near(double value, double expected) { return std::abs(value - expected) < 1e-6; }

template <class Call> mkb_status refusal(Call call) {
    try {
        call();
    } catch (const mkb::Error &error) {
        return error.status();
    }
    return MKB_OK;
}

template <class T> void own_arrays() {
    const T profits[] = {5, 3, 3}, by_item[3][4] = {{2, 1}, {1, 2}, {1, 1}}, capacities[] = {2, 3};
    const mkb::Solver solver(3, 2, profits, reinterpret_cast<const T *>(by_item), 1, 4, capacities);
    assert(solver.items() == 3 && solver.rows() == 2 && solver.weights(1) == (Integers{1, 2, 1}));
    assert(solver.profits() == (Integers{5, 3, 3}) && solver.capacities() == (Integers{2, 3}));
    assert(is(mkb::range_once(3, 2, profits, by_item[0], 1, 4, capacities), 2, 2));
    assert(is(mkb::range_once(3, 2, profits, by_item[0], 1, 4, capacities, nullptr, 5), 1, 2));
}

void fractions_and_files() {
    std::ofstream("plan.json")
        << R"({"profits": [0.5, 0.3, 0.3], "weights": [[2, 1, 1]], "capacities": [2.5]})";
    mkb::Solver solver = mkb::Solver::read("plan.json");
    assert(solver.profits<double>()[0] == 0.5 && solver.weights<double>(0)[0] == 2);
    assert(solver.capacities<double>()[0] == 2.5 && solver.solve() == Status::ok);
    assert(solver.solution<double>()->value == 0.6 && solver.upper_bound<double>() == 0.6);
    assert(refusal([&] { solver.solution(); }) == MKB_ERR_DATA);
    assert(refusal([] { mkb::Solver::read("plan.json", 1, "json"); }) == MKB_ERR_ARGUMENT);
}

void a_host() {
    mkb::Solver solver = tiny();
    solver.set_wanted(mkb::Wanted::above_cutoff);
    solver.set_cutoff(5);
    assert(solver.glover().contains(1) && solver.continuous_phase().contains(1));
    assert(solver.integer_phase().contains(1) && is(solver.search_phase(), 1, 2) && is(solver.range(), 1, 2));
    solver.set_cutoff(5.0, true);
    assert(is(solver.lp_phase(), 2, 2));

    mkb::Fixings fixings;
    solver.restrict_to({mkb::unfixed, 1, mkb::unfixed});
    assert(solver.implied_fixings(fixings) == Status::ok && fixings == (mkb::Fixings{0, 1, 1}));
    solver.clear_cutoff();
    solver.restrict_to({}, 3, 3);
    assert(solver.bounds().empty() && solver.bounds().status == Status::no_solution);
    assert(!solver.solution() && !solver.upper_bound());
}

void value_bounds() {
    mkb::Solver solver({6, 4}, {{2, 2}, {1, 1}}, {3, 5});
    const mkb::Relaxation lp = solver.lp_relaxation();
    assert(near(lp.value, 8) && near(lp.duals[0], 2) && near(lp.x[1], 0.5));
    assert(near(solver.count_bound(1).value, 6) && solver.surrogate_dual(Kind::integer).value == 6);
    assert(solver.surrogate_dual(Kind::continuous, mkb::Method::subgradient).value >= 8);
    assert(solver.surrogate_dual2(0, 1, Kind::integer).multipliers[0] > 0);
    assert(std::isinf(solver.psi(mkb::Side::at_least, Kind::integer, 2).value));
    solver.set_multipliers({0, 1});
    assert(solver.psi(mkb::Side::at_least, Kind::integer, 2).value == 10);
}

// Maximise 5a + 3b + 3c with 2a + b + c <= 7 and a - c = 1. The optimum is 19, at (2, 2, 1).
mkb::Solver general() {
    mkb::Solver solver = mkb::Solver::of_profits({5, 3, 3});
    solver.set_quantities({3, 4, 1});
    solver.add_row({2, 1, 1}, mkb::at_most(7));
    solver.add_row({2, 0}, {-1, 1}, mkb::exactly(1));
    return solver;
}

void general_models() {
    mkb::Solver solver = general();
    assert(is(solver.bounds(), 5, 5) && solver.solution()->x == (mkb::Fixings{2, 2, 1}));
    assert(solver.quantities() == (mkb::Fixings{3, 4, 1}) &&
           solver.row_entries(1).weights == (Integers{1, -1}));
    assert(!solver.row_limits(0).lower && solver.row_limits(0).upper == 7 && solver.row_limits(1).lower == 1);
    assert(refusal([&] { solver.capacities(); }) == MKB_ERR_DATA);
    assert(refusal([&] { solver.add_row({0, 1}, {1}, mkb::at_least(0)); }) == MKB_ERR_ARGUMENT);

    solver.add_row({1}, std::vector{0.5}, mkb::at_least(2));
    assert(solver.row_entries<double>(2).weights[0] == 0.5 && !solver.row_limits<double>(2).upper);
    assert(solver.solve() == Status::ok && solver.solution()->value == 17);
    solver.add_row({1}, mkb::between(0.25, 0.75));
    assert(solver.solve() == Status::no_solution);
}

void integers_beside_doubles() {
    const std::int64_t odd = (std::int64_t{1} << 53) + 1;
    mkb::Solver solver = mkb::Solver::of_profits({1, 1});
    assert(refusal([&] { solver.add_row(Integers{odd}, mkb::at_most(0x1p53)); }) == MKB_ERR_DATA);
    assert(refusal([&] { solver.add_row(std::vector{0x1p53, 1.0}, mkb::at_most(odd)); }) == MKB_ERR_DATA);
    assert(refusal([&] { solver.add_row(std::vector{-0x1p53}, mkb::at_least(-odd)); }) == MKB_ERR_DATA);
    assert(solver.rows() == 0);

    solver.add_row(std::vector{0.5}, mkb::between(INT64_MIN, INT64_MAX));
    assert(!solver.row_limits<double>(0).lower && !solver.row_limits<double>(0).upper);
    solver.add_row(Integers{odd + 1}, mkb::at_most(0x1p53));
    assert(solver.solve() == Status::ok && solver.solution()->x == (mkb::Fixings{0, 1}));
}

void a_model_in_a_file() {
    std::ofstream("cover.lp") << "Minimize\n cost: 2 a + 3 b + 10\nSubject To\n need: a + b >= 4\n"
                                 "Bounds\n a <= 3\n b <= 3\nGeneral\n a b\nEnd\n";
    mkb::Solver most = mkb::Solver::read_with("cover.lp", {"format=lp", "maximise"});
    assert(most.solve() == Status::ok && most.solution()->value == 15);
    mkb::Solver solver = mkb::Solver::read_model("cover.lp");
    assert(solver.solve() == Status::ok && solver.objective().at(solver.solution<double>()->value) == 19);
    assert(solver.write_proof("proof") == Status::ok && std::ifstream("proof/CLAIMS.txt").good());
    solver.save_search("search");
    solver.resume_search("search");
    assert(std::ifstream("search").good());
}

void in_a_loop() {
    mkb::Solver solver = tiny();
    solver.set_profits({9, 3, 2});
    const auto best = solver.best_solutions(2);
    assert(best.status == Status::ok && best.solutions.size() == 2 && best.solutions[1].value == 5);
    solver.set_row_limits(0, {});
    mkb::Fixings shared;
    assert(solver.exact_fixings(shared) == Status::ok && shared == (mkb::Fixings{1, 1, 0}));
    solver.set_profits(std::vector{0.5F, 0.25F, 0.75F});
    solver.set_row_limits(0, mkb::at_most(1.5));
    assert(solver.best_solutions<double>(1).solutions[0].value == 0.75);

    solver = hard();
    solver.set_target(0.5);
    assert(solver.solve() == Status::ok && solver.statistic("optimal") == 0);
    solver.clear_target();
    solver.set_gap(0, 0.5);
    assert(solver.solve() == Status::ok && solver.statistic("optimal") == 0);
}

void logging() {
    mkb::Solver solver = tiny();
    std::string log;
    solver.set_log([&](std::string_view line) { log += line; });
    assert(solver.solve() == Status::ok && log.find("value 6, bound 6") != std::string::npos);

    solver = hard();
    solver.set_log([](std::string_view) { throw mkb::Error(MKB_ERR_IO, "the disk is full"); });
    assert(refusal([&] { solver.solve(); }) == MKB_ERR_IO);
    solver.set_log(nullptr);
    assert(solver.lp_phase().status == Status::ok);
}

void copies_and_moves() {
    mkb::Solver first = tiny();
    first.set_incumbent({1, 0, 0});
    mkb::Solver copy = first;
    assert(copy.heuristic() == Status::ok && copy.solution()->value == 6 && first.solution()->value == 5);
    first = std::move(copy);
    assert(first.solution()->x == (std::vector<std::int32_t>{0, 1, 1}) && copy.get() == nullptr);
    assert(refusal([&] { copy.solve(); }) == MKB_ERR_ARGUMENT);
    copy = first;
    assert(copy.get() != first.get() && copy.solve() == Status::ok && copy.statistic("optimal") == 1);
}

void stopping() {
    mkb::Solver solver = hard();
    int polls = 0;
    solver.set_callback([&](const mkb::View &view) { return view.upper_bound() > 0 && ++polls == 2; });
    mkb::Solver moved = std::move(solver);
    assert(moved.solve() == Status::stopped && polls == 2);

    moved.set_callback([](const mkb::View &) -> bool { throw 42; });
    try {
        moved.solve();
        assert(!"the callback's exception was lost");
    } catch (int thrown) {
        assert(thrown == 42);
    }
    moved.set_callback([&](const mkb::View &) { return moved.set_callback(nullptr), false; });
    assert(refusal([&] { moved.solve(); }) == MKB_ERR_STATE);

    moved.set_callback(nullptr);
    moved.interrupt();
    assert(moved.solve() == Status::stopped);
    moved.set_threads(2);
    moved.set_memory_limit(1 << 28);
    moved.set_work_limit(100000);
    assert(moved.solve() == Status::stopped);
    moved.set_work_limit(-1);
    moved.set_time_limit(std::chrono::milliseconds(10));
    assert(moved.solve() == Status::stopped);
}

// The optimum is 12.75, at (-2, 3, 0.25).
void items_of_any_kind() {
    auto solver = mkb::Solver::of_profits({-1, 4, -5});
    solver.set_items({{-2, 3, false}, {0, INFINITY, false}, {0, INFINITY, true}});
    solver.add_row({1, 2, -2}, mkb::at_most(3.5));
    assert(solver.domains()[0].lower == -2 && solver.domains()[2].continuous);
    assert(solver.bounds().lower == 1 && (solver.amounts() == std::vector{-2.0, 3.0, 0.25}));
    assert(solver.solution<double>()->value == 12.75 && solver.solution<double>()->x.empty());
    solver.set_counted({false, true, false});
    assert(solver.bounds().lower == 3);
    solver.restrict_to({mkb::minus_one, mkb::unfixed, mkb::unfixed});
    assert(solver.solve() == Status::ok && solver.solution<double>()->value == 9.25);
    solver.set_profits(std::vector{-1, 4, -3});
    assert(refusal([&] { solver.solve(); }) == MKB_ERR_UNBOUNDED);

    mkb::Solver tenths(std::vector{1.0f, 1.0f, 1.0f}, {{0.1f, 0.2f, 0.3f}}, {0.6f});
    assert(tenths.bounds().lower == 3);
    assert(refusal([&] { tenths.set_option("speed", 11); }) == MKB_ERR_ARGUMENT);
}

} // namespace

int main() {
    own_arrays<std::int32_t>();
    own_arrays<std::int64_t>();
    own_arrays<double>();
    fractions_and_files();
    a_host();
    value_bounds();
    general_models();
    items_of_any_kind();
    integers_beside_doubles();
    a_model_in_a_file();
    in_a_loop();
    logging();
    copies_and_moves();
    stopping();

    assert(mkb::version() == std::string(mkb_version()));
    assert(refusal([] { mkb::Solver({1, 1}, {{1}}, {1}); }) == MKB_ERR_ARGUMENT);
    assert(refusal([] { mkb::Solver({1}, {{1}}, {1, 1}); }) == MKB_ERR_ARGUMENT);
    assert(refusal([] { mkb::Solver(std::vector{UINT64_MAX}, {}, {}); }) == MKB_ERR_TOO_LARGE);
    try {
        mkb::Solver({1, 1}, {{1, -1}}, {1});
    } catch (const mkb::Error &error) {
        std::cout << error.what() << '\n';
    }
}

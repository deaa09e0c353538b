// Each public name of mkb.hpp, with the arguments that it takes and the type that it gives. It is only
// compiled. Lines may come, but none may go or change.
#include <mkb.hpp>

#define GIVES(expression, ...) static_assert(std::is_same_v<decltype(expression), __VA_ARGS__>)

using mkb::Kind, mkb::Method, mkb::Range, mkb::Side, mkb::Solver, mkb::Status, mkb::Wanted;
using std::int32_t, std::int64_t, std::optional, std::vector;

extern Solver solver;
extern const mkb::View &view;
extern const mkb::Error error;
extern mkb::Fixings fixings;
extern Range range;
extern vector<int32_t> entries;
extern vector<double> doubles;
extern const int32_t *i32;
extern const int64_t *i64;
extern const double *f64;
extern bool (*callback)(const mkb::View &);

static_assert(int(Status::ok) == 0 && int(Status::stopped) == 1 && int(Status::no_solution) == 2);
static_assert(int(Wanted::optimal) == 0 && int(Wanted::above_cutoff) == 1);
static_assert(int(Side::at_most) == 0 && int(Side::at_least) == 1);
static_assert(int(Kind::continuous) == 0 && int(Kind::integer) == 1);
static_assert(int(Method::exact) == 0 && int(Method::subgradient) == 1);
static_assert(mkb::unfixed == -1);
static_assert(std::is_base_of_v<std::runtime_error, mkb::Error> && std::is_base_of_v<mkb::View, Solver>);
static_assert(std::is_base_of_v<mkb::Bound, mkb::Relaxation>);
static_assert(std::is_base_of_v<mkb::Bound, mkb::SurrogateDual>);
static_assert(std::is_copy_constructible_v<Solver> && std::is_copy_assignable_v<Solver>);
static_assert(std::is_nothrow_move_constructible_v<Solver>);

GIVES(fixings, vector<int32_t>);
GIVES(mkb::version(), const char *);
GIVES(error.status(), mkb_status);
GIVES(range.lower, int32_t);
GIVES(range.upper, int32_t);
GIVES(range.status, Status);
GIVES(range.empty(), bool);
GIVES(range.contains(1), bool);
GIVES(mkb::Solution<double>::value, double);
GIVES(mkb::Solution<double>::x, vector<int32_t>);
GIVES(mkb::Bound::value, double);
GIVES(mkb::Bound::status, Status);
GIVES(mkb::Relaxation::duals, vector<double>);
GIVES(mkb::Relaxation::x, vector<double>);
GIVES(mkb::SurrogateDual::multipliers, vector<double>);

GIVES(view.items(), int32_t);
GIVES(view.rows(), int32_t);
GIVES(view.profits(), vector<int64_t>);
GIVES(view.profits<double>(), vector<double>);
GIVES(view.weights(0), vector<int64_t>);
GIVES(view.weights<double>(0), vector<double>);
GIVES(view.capacities(), vector<int64_t>);
GIVES(view.capacities<double>(), vector<double>);
GIVES(view.range(), Range);
GIVES(view.solution(), optional<mkb::Solution<int64_t>>);
GIVES(view.solution<double>(), optional<mkb::Solution<double>>);
GIVES(view.upper_bound(), optional<int64_t>);
GIVES(view.upper_bound<double>(), optional<double>);
GIVES(view.statistic("nodes"), int64_t);
GIVES(view.interrupt(), void);

GIVES(Solver({5, 3}, {{2, 1}}, {2}), Solver);
GIVES(Solver(entries, {entries}, entries), Solver);
GIVES(Solver(doubles, {doubles}, doubles), Solver);
GIVES(Solver(2, 1, i32, i32, 2, 1, i32), Solver);
GIVES(Solver(2, 1, i64, i64, 2, 1, i64), Solver);
GIVES(Solver(2, 1, f64, f64, 2, 1, f64), Solver);
GIVES(Solver::read("path"), Solver);
GIVES(Solver::read("path", 0, "json"), Solver);
GIVES(solver.get(), mkb_handle *);
GIVES(solver.set_incumbent(entries), void);
GIVES(solver.set_cutoff(5), void);
GIVES(solver.set_cutoff(5.5, true), void);
GIVES(solver.clear_cutoff(), void);
GIVES(solver.set_wanted(Wanted::optimal), void);
GIVES(solver.restrict_to(fixings), void);
GIVES(solver.restrict_to(fixings, 0, 1), void);
GIVES(solver.set_multipliers(doubles), void);
GIVES(solver.bounds(), Range);
GIVES(solver.glover(), Range);
GIVES(solver.continuous_phase(), Range);
GIVES(solver.integer_phase(), Range);
GIVES(solver.lp_phase(), Range);
GIVES(solver.search_phase(), Range);
GIVES(solver.implied_fixings(fixings), Status);
GIVES(solver.lp_relaxation(), mkb::Relaxation);
GIVES(solver.count_bound(1), mkb::Bound);
GIVES(solver.surrogate_dual(Kind::integer), mkb::SurrogateDual);
GIVES(solver.surrogate_dual(Kind::integer, Method::exact), mkb::SurrogateDual);
GIVES(solver.surrogate_dual2(0, 1, Kind::integer), mkb::SurrogateDual);
GIVES(solver.surrogate_dual2(0, 1, Kind::continuous, 1e-6), mkb::SurrogateDual);
GIVES(solver.psi(Side::at_most, Kind::integer, 1), mkb::Bound);
GIVES(solver.heuristic(), Status);
GIVES(solver.solve(), Status);
GIVES(solver.set_time_limit(std::chrono::seconds(1)), void);
GIVES(solver.set_work_limit(1), void);
GIVES(solver.set_memory_limit(1), void);
GIVES(solver.set_threads(1), void);
GIVES(solver.set_callback(callback), void);
GIVES(solver.set_callback(nullptr), void);

GIVES(mkb::range_once(2, 1, i32, i32, 2, 1, i32), Range);
GIVES(mkb::range_once(2, 1, i64, i64, 2, 1, i64, i32), Range);
GIVES(mkb::range_once(2, 1, f64, f64, 2, 1, f64, i32, 2.5), Range);

// General models, and more answers.

extern const mkb::Objective objective;
extern void (*log_line)(std::string_view);

GIVES(mkb::at_most(1), mkb::RowLimits<int>);
GIVES(mkb::at_least(1.5), mkb::RowLimits<double>);
GIVES(mkb::exactly(1), mkb::RowLimits<int>);
GIVES(mkb::between(1, 2), mkb::RowLimits<int>);
GIVES(mkb::RowLimits<double>::lower, optional<double>);
GIVES(mkb::RowLimits<double>::upper, optional<double>);
GIVES(mkb::RowEntries<double>::items, vector<int32_t>);
GIVES(mkb::RowEntries<double>::weights, vector<double>);
GIVES(mkb::Ranking<double>::solutions, vector<mkb::Solution<double>>);
GIVES(mkb::Ranking<double>::status, Status);
GIVES(objective.minimises, bool);
GIVES(objective.constant, double);
GIVES(objective.at(1), double);

GIVES(view.objective(), mkb::Objective);
GIVES(view.quantities(), vector<int32_t>);
GIVES(view.row_entries(0), mkb::RowEntries<int64_t>);
GIVES(view.row_entries<double>(0), mkb::RowEntries<double>);
GIVES(view.row_limits(0), mkb::RowLimits<int64_t>);
GIVES(view.row_limits<double>(0), mkb::RowLimits<double>);

GIVES(Solver::of_profits({5, 3}), Solver);
GIVES(Solver::of_profits(doubles), Solver);
GIVES(Solver::read_model("path"), Solver);
GIVES(Solver::read_model("path", 0, "lp"), Solver);
GIVES(solver.add_row({0, 2}, {1, -1}, mkb::at_most(0)), void);
GIVES(solver.add_row(entries, doubles, mkb::between(0.5, 2.0)), void);
GIVES(solver.add_row(doubles, mkb::exactly(1)), void);
GIVES(solver.set_quantities(entries), void);
GIVES(solver.set_profits({5, 3}), void);
GIVES(solver.set_profits(doubles), void);
GIVES(solver.set_row_limits(0, mkb::at_least(1)), void);
GIVES(solver.exact_fixings(fixings), Status);
GIVES(solver.best_solutions(2), mkb::Ranking<int64_t>);
GIVES(solver.best_solutions<double>(2), mkb::Ranking<double>);
GIVES(solver.set_gap(1), void);
GIVES(solver.set_gap(0, 0.01), void);
GIVES(solver.set_target(5), void);
GIVES(solver.set_target(5.5), void);
GIVES(solver.clear_target(), void);
GIVES(solver.write_proof("folder"), Status);
GIVES(solver.save_search("path"), void);
GIVES(solver.resume_search("path"), void);
GIVES(solver.set_log(log_line), void);
GIVES(solver.set_log(nullptr), void);

// Items of any kind, and options.

static_assert(mkb::minus_one == -2147483647);

GIVES(mkb::Item::lower, double);
GIVES(mkb::Item::upper, double);
GIVES(mkb::Item::continuous, bool);
GIVES(view.domains(), vector<mkb::Item>);
GIVES(view.amounts(), vector<double>);
GIVES(view.amounts(1), vector<double>);
GIVES(Solver::read_with("path", {"profit=Points", "minimise"}), Solver);
GIVES(Solver::read_with("path", {}, 0), Solver);
GIVES(solver.set_items({{-2, 5}, {0, 1.5, true}}), void);
GIVES(solver.set_counted({true, false}), void);
GIVES(solver.set_option("feasibility_tolerance", 1e-6), void);

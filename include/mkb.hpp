// mkb for C++17. Header only: link with the C library. mkb.h describes each call in full.
//
//     mkb::Solver solver({10, 7, 4}, {{6, 1, 2}, {5, 8, 1}}, {7, 9});
//     mkb::Range range = solver.bounds();  // Every optimum has range.lower to range.upper items.
//
// A negative status is thrown as mkb::Error. Items and rows count from 0.
#ifndef MKB_HPP
#define MKB_HPP

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "mkb.h"

namespace mkb {

enum class Status { ok = MKB_OK, stopped = MKB_STOPPED, no_solution = MKB_NO_SOLUTION };
enum class Wanted { optimal = MKB_WANT_OPTIMAL, above_cutoff = MKB_WANT_ABOVE_CUTOFF };
enum class Side { at_most = MKB_AT_MOST, at_least = MKB_AT_LEAST };
enum class Kind { continuous = MKB_CONTINUOUS, integer = MKB_INTEGER };
enum class Method { exact = MKB_EXACT, subgradient = MKB_SUBGRADIENT };

/// For each item how often it is taken, or mkb::unfixed.
using Fixings = std::vector<std::int32_t>;
inline constexpr std::int32_t unfixed = MKB_UNFIXED;
/// The entry of an item that is fixed at -1.
inline constexpr std::int32_t minus_one = MKB_MINUS_ONE;

/// The values that one variable may take. An infinite bound is none.
struct Item {
    double lower = 0, upper = 1;
    bool continuous = false;
};

class Error : public std::runtime_error {
public:
    Error(mkb_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    /// One of the MKB_ERR_ constants.
    mkb_status status() const noexcept { return status_; }

private:
    mkb_status status_;
};

/// Every wanted solution has from lower to upper items. It is empty if none is wanted.
struct Range {
    std::int32_t lower, upper;
    Status status;
    bool empty() const noexcept { return lower > upper; }
    bool contains(std::int32_t count) const noexcept { return lower <= count && count <= upper; }
};

/// x is empty if an item is a fraction or lies beyond 32 bits: amounts() gives any solution.
template <class Value> struct Solution {
    Value value;
    std::vector<std::int32_t> x;
};

template <class Value> struct Ranking {
    std::vector<Solution<Value>> solutions;
    Status status;
};

/// The two limits of a row. One that is empty is none.
template <class Value> struct RowLimits {
    std::optional<Value> lower, upper;
};
template <class Value> RowLimits<Value> at_most(Value upper) { return {std::nullopt, upper}; }
template <class Value> RowLimits<Value> at_least(Value lower) { return {lower, std::nullopt}; }
template <class Value> RowLimits<Value> exactly(Value both) { return {both, both}; }
template <class Value> RowLimits<Value> between(Value lower, Value upper) { return {lower, upper}; }

/// The weights of a row that are not zero, and their items.
template <class Value> struct RowEntries {
    std::vector<std::int32_t> items;
    std::vector<Value> weights;
};

/// How the objective of a file follows from a value.
struct Objective {
    bool minimises;
    double constant;
    double at(double value) const noexcept { return minimises ? constant - value : constant + value; }
};

/// An upper bound on the value.
struct Bound {
    double value;
    Status status;
};
struct Relaxation : Bound {
    std::vector<double> duals, x;
};
struct SurrogateDual : Bound {
    std::vector<double> multipliers;
};

inline const char *version() noexcept { return ::mkb_version(); }

// Not for programs: it may change in any release.
namespace detail {

inline Status check(mkb_status status) {
    if (status < 0) throw Error(status, std::string(::mkb_status_name(status)) + ": " + ::mkb_last_error());
    return static_cast<Status>(status);
}

/// Saturates, so that an overlong array is refused and not cut.
template <class Array> std::int32_t length(const Array &array) {
    return static_cast<std::int32_t>(std::min<std::size_t>(array.size(), INT32_MAX));
}

/// The type in which numbers of type T cross to C.
template <class T> using Wide = std::conditional_t<std::is_floating_point_v<T>, double, std::int64_t>;

template <class T> Wide<T> widen(T number) {
    if constexpr (std::is_unsigned_v<T> && sizeof(T) >= sizeof(std::int64_t)) {
        if (number > T{INT64_MAX})
            throw Error(MKB_ERR_TOO_LARGE, std::to_string(number) + " is 2^63 or more");
    }
    return static_cast<Wide<T>>(number);
}

/// Refuses an integer that would be rounded on its way to a double.
template <class To, class T> To convert(T number) {
    const Wide<T> wide = widen(number);
    const To converted = static_cast<To>(wide);
    if constexpr (std::is_same_v<To, double> && !std::is_floating_point_v<T>) {
        if (converted >= 0x1p63 || static_cast<std::int64_t>(converted) != wide) {
            throw Error(MKB_ERR_DATA, std::to_string(wide) +
                                          " stands beside numbers that need doubles, and no double holds it");
        }
    }
    return converted;
}

/// The numbers in the type in which they cross to C.
template <class To, class T> std::vector<To> widened(const std::vector<T> &numbers) {
    std::vector<To> wide;
    wide.reserve(numbers.size());
    for (T number : numbers) wide.push_back(convert<To>(number));
    return wide;
}

/// What C takes for no lower limit and for no upper one.
template <class Value> std::pair<Value, Value> no_limits() {
    using Limits = std::numeric_limits<Value>;
    if constexpr (Limits::has_infinity) return {-Limits::infinity(), Limits::infinity()};
    else return {Limits::min(), Limits::max()};
}

template <class To, class T> std::pair<To, To> widened(const RowLimits<T> &limits) {
    std::pair<To, To> wide = no_limits<To>();
    const std::pair<Wide<T>, Wide<T>> none = no_limits<Wide<T>>();
    if (limits.lower && widen(*limits.lower) != none.first) wide.first = convert<To>(*limits.lower);
    if (limits.upper && widen(*limits.upper) != none.second) wide.second = convert<To>(*limits.upper);
    return wide;
}

} // namespace detail

/// The getters of a Solver, which are also what its callback may use. Value is std::int64_t or double.
class View {
public:
    std::int32_t items() const { return size().first; }
    std::int32_t rows() const { return size().second; }

    template <class Value = std::int64_t> std::vector<Value> profits() const {
        std::vector<Value> out(static_cast<std::size_t>(items()));
        if constexpr (std::is_same_v<Value, double>)
            detail::check(::mkb_profits_f64(handle_, out.data(), items()));
        else detail::check(::mkb_profits(handle_, out.data(), items()));
        return out;
    }

    template <class Value = std::int64_t> std::vector<Value> weights(std::int32_t row) const {
        const std::int32_t n = items();
        std::vector<Value> out(static_cast<std::size_t>(n));
        if constexpr (std::is_same_v<Value, double>)
            detail::check(::mkb_weights_f64(handle_, row, out.data(), n));
        else detail::check(::mkb_weights(handle_, row, out.data(), n));
        return out;
    }

    template <class Value = std::int64_t> std::vector<Value> capacities() const {
        const std::int32_t m = rows();
        std::vector<Value> out(static_cast<std::size_t>(m));
        if constexpr (std::is_same_v<Value, double>)
            detail::check(::mkb_capacities_f64(handle_, out.data(), m));
        else detail::check(::mkb_capacities(handle_, out.data(), m));
        return out;
    }

    Objective objective() const {
        std::int32_t minimises = 0;
        double constant = 0;
        detail::check(::mkb_objective(handle_, &minimises, &constant));
        return {minimises != 0, constant};
    }

    std::vector<std::int32_t> quantities() const {
        std::vector<std::int32_t> most(static_cast<std::size_t>(items()));
        detail::check(::mkb_quantities(handle_, most.data(), items()));
        return most;
    }

    /// The bounds and the kind of each item, as they were stated.
    std::vector<Item> domains() const {
        const auto n = static_cast<std::size_t>(items());
        std::vector<double> lower(n), upper(n);
        std::vector<std::int32_t> continuous(n);
        detail::check(::mkb_items(handle_, lower.data(), upper.data(), continuous.data(), nullptr, items()));
        std::vector<Item> out;
        for (std::size_t item = 0; item < n; item++) out.push_back({lower[item], upper[item], continuous[item] != 0});
        return out;
    }

    /// The value of each item in the best solution, or in the one of this rank.
    std::vector<double> amounts(std::int32_t rank = MKB_BEST) const {
        std::vector<double> x(static_cast<std::size_t>(items()));
        detail::check(::mkb_amounts(handle_, rank, x.data(), items()));
        return x;
    }

    template <class Value = std::int64_t> RowEntries<Value> row_entries(std::int32_t row) const {
        std::int32_t room = 0;
        detail::check(::mkb_row_entries(handle_, row, nullptr, nullptr, 0, &room));
        RowEntries<Value> out;
        out.items.resize(static_cast<std::size_t>(room));
        out.weights.resize(out.items.size());
        if constexpr (std::is_same_v<Value, double>)
            detail::check(
                ::mkb_row_entries_f64(handle_, row, out.items.data(), out.weights.data(), room, &room));
        else
            detail::check(::mkb_row_entries(handle_, row, out.items.data(), out.weights.data(), room, &room));
        return out;
    }

    template <class Value = std::int64_t> RowLimits<Value> row_limits(std::int32_t row) const {
        Value lower{}, upper{};
        if constexpr (std::is_same_v<Value, double>)
            detail::check(::mkb_row_limits_f64(handle_, row, &lower, &upper));
        else detail::check(::mkb_row_limits(handle_, row, &lower, &upper));
        const auto [least, greatest] = detail::no_limits<Value>();
        RowLimits<Value> limits;
        if (lower > least) limits.lower = lower;
        if (upper < greatest) limits.upper = upper;
        return limits;
    }

    /// The range proven so far.
    Range range() const {
        Range range{};
        range.status = detail::check(::mkb_range(handle_, &range.lower, &range.upper));
        return range;
    }

    /// The best solution known within the restriction, if there is one.
    template <class Value = std::int64_t> std::optional<Solution<Value>> solution() const {
        Solution<Value> best;
        const mkb_status status = fetch(best, [this](Value *value, std::int32_t *x, std::int32_t n) {
            if constexpr (std::is_same_v<Value, double>) return ::mkb_solution_f64(handle_, value, x, n);
            else return ::mkb_solution(handle_, value, x, n);
        });
        if (status == MKB_ERR_STATE) {
            range(); // The same status stands for a busy handle, for which this throws.
            return std::nullopt;
        }
        detail::check(status);
        return best;
    }

    /// No wanted solution is worth more. Nothing if none is wanted.
    template <class Value = std::int64_t> std::optional<Value> upper_bound() const {
        Value bound{};
        mkb_status status;
        if constexpr (std::is_same_v<Value, double>) status = ::mkb_upper_bound_f64(handle_, &bound);
        else status = ::mkb_upper_bound(handle_, &bound);
        return detail::check(status) == Status::ok ? std::optional(bound) : std::nullopt;
    }

    std::int64_t statistic(const std::string &name) const {
        std::int64_t value = 0;
        detail::check(::mkb_statistic(handle_, name.c_str(), &value));
        return value;
    }

    /// Stops the running call, or else the next. Any thread or signal handler may call it.
    void interrupt() const noexcept { ::mkb_interrupt(handle_); }

    View(const View &) = delete;
    View &operator=(const View &) = delete;

private:
    friend class Solver;
    explicit View(mkb_handle *handle = nullptr) : handle_(handle) {}
    ~View() = default;

    /// Asks for the value alone if x cannot hold the solution.
    template <class Value, class Get> mkb_status fetch(Solution<Value> &solution, Get get) const {
        solution.x.resize(static_cast<std::size_t>(items()));
        const mkb_status status = get(&solution.value, solution.x.data(), items());
        if (status != MKB_ERR_DATA) return status;
        solution.x.clear();
        return get(&solution.value, nullptr, 0);
    }

    std::pair<std::int32_t, std::int32_t> size() const {
        std::int32_t n = 0, m = 0;
        detail::check(::mkb_size(handle_, &n, &m));
        return {n, m};
    }

    mkb_handle *handle_;
};

/// Owns a handle. A copy is a clone: independent, and without the callback and the log.
class Solver : public View {
public:
    /// From one vector of weights for each row, in any type of integer or in doubles. Bare lists in braces
    /// are whole numbers.
    template <class T = std::int64_t>
    Solver(const std::vector<T> &profits, const std::vector<std::vector<T>> &weights,
           const std::vector<T> &capacities) {
        if (weights.size() != capacities.size()) {
            throw Error(MKB_ERR_ARGUMENT, "there must be one capacity for each row of weights");
        }
        std::vector<detail::Wide<T>> c, a, b;
        const auto append = [](auto &to, const std::vector<T> &from) {
            for (T number : from) to.push_back(detail::widen(number));
        };
        append(c, profits);
        append(b, capacities);
        for (std::size_t row = 0; row < weights.size(); row++) {
            if (weights[row].size() != profits.size()) {
                throw Error(MKB_ERR_ARGUMENT,
                            "row " + std::to_string(row) + " must have one weight for each profit");
            }
            append(a, weights[row]);
        }
        open(detail::length(c), detail::length(b), c.data(), a.data(), detail::length(c), 1, b.data());
        note_precision<T>();
    }

    /// Without rows, for add_row to give them.
    template <class T = std::int64_t> static Solver of_profits(const std::vector<T> &profits) {
        return Solver(profits, {}, {});
    }

    /// From the host's own arrays of std::int32_t, std::int64_t or double, as mkb_new takes them.
    template <class T>
    Solver(std::int32_t n, std::int32_t m, const T *profits, const T *weights, std::int64_t row_stride,
           std::int64_t item_stride, const T *capacities) {
        open(n, m, profits, weights, row_stride, item_stride, capacities);
    }

    /// From a file that holds a packing problem. An empty format is detected.
    static Solver read(const std::string &path, std::int32_t index = 0, const std::string &format = {}) {
        Solver solver;
        detail::check(
            ::mkb_read(path.c_str(), format.empty() ? nullptr : format.c_str(), index, &solver.handle_));
        return solver;
    }

    /// As read, for any model. objective() tells its sense and its constant.
    static Solver read_model(const std::string &path, std::int32_t index = 0,
                             const std::string &format = {}) {
        Solver solver;
        detail::check(::mkb_read_model(path.c_str(), format.empty() ? nullptr : format.c_str(), index,
                                       &solver.handle_));
        return solver;
    }

    /// As read_model, with the command's flags, as in {"profit=Points", "ignore=Rank", "minimise"}.
    static Solver read_with(const std::string &path, const std::vector<std::string> &options,
                            std::int32_t index = 0) {
        std::string lines;
        for (const std::string &option : options) lines += option + '\n';
        Solver solver;
        detail::check(::mkb_read_with(path.c_str(), lines.c_str(), index, &solver.handle_));
        return solver;
    }

    Solver(const Solver &other) : View() { detail::check(::mkb_clone(other.handle_, &handle_)); }
    Solver(Solver &&other) noexcept
        : View(std::exchange(other.handle_, nullptr)), hooks_(std::move(other.hooks_)) {}
    Solver &operator=(Solver other) noexcept {
        std::swap(handle_, other.handle_);
        std::swap(hooks_, other.hooks_);
        return *this;
    }
    ~Solver() { ::mkb_free(handle_); }

    /// The handle, for the C functions. The Solver still owns it.
    mkb_handle *get() noexcept { return handle_; }

    // Changing the problem

    /// Adds a row, as in add_row({0, 2}, {1, -1}, mkb::at_most(0)). It crosses to C in doubles if its weights
    /// or its limits are floating-point numbers, and is then refused if an integer in it fits no double.
    template <class Limit, class T = detail::Wide<Limit>>
    void add_row(const std::vector<std::int32_t> &row_items, const std::vector<T> &row_weights,
                 const RowLimits<Limit> &limits) {
        if (row_items.size() != row_weights.size()) {
            throw Error(MKB_ERR_ARGUMENT, "a row must have one weight for each of its items");
        }
        push_row(row_items.data(), row_weights, limits);
    }
    /// Adds a row with weights for the items 0, 1, 2, ...
    template <class Limit, class T = detail::Wide<Limit>>
    void add_row(const std::vector<T> &row_weights, const RowLimits<Limit> &limits) {
        push_row(nullptr, row_weights, limits);
    }
    void set_quantities(const std::vector<std::int32_t> &most) {
        detail::check(::mkb_set_quantities(handle_, most.data(), detail::length(most)));
    }
    void set_items(const std::vector<Item> &domains) {
        std::vector<double> lower, upper;
        std::vector<std::int32_t> continuous;
        for (const Item &item : domains) {
            lower.push_back(item.lower);
            upper.push_back(item.upper);
            continuous.push_back(item.continuous);
        }
        detail::check(
            ::mkb_set_items(handle_, lower.data(), upper.data(), continuous.data(), detail::length(domains)));
    }
    /// Makes the count the sum of the items that are marked. Empty marks bring back all whole-number items.
    void set_counted(const std::vector<bool> &marks) {
        const std::vector<std::int32_t> counted(marks.begin(), marks.end());
        detail::check(::mkb_set_counted(handle_, counted.data(), detail::length(counted)));
    }
    void set_option(const std::string &name, double value) {
        detail::check(::mkb_set_option(handle_, name.c_str(), value));
    }
    /// Allocates nothing for a vector of std::int64_t or of double.
    template <class T = std::int64_t> void set_profits(const std::vector<T> &values) {
        if constexpr (std::is_same_v<T, double>)
            detail::check(::mkb_set_profits_f64(handle_, values.data(), detail::length(values)));
        else if constexpr (std::is_same_v<T, std::int64_t>)
            detail::check(::mkb_set_profits(handle_, values.data(), detail::length(values)));
        else set_profits(detail::widened<detail::Wide<T>>(values));
        note_precision<T>();
    }
    template <class Limit = std::int64_t>
    void set_row_limits(std::int32_t row, const RowLimits<Limit> &limits) {
        const auto [lower, upper] = detail::widened<detail::Wide<Limit>>(limits);
        if constexpr (std::is_floating_point_v<Limit>)
            detail::check(::mkb_set_row_limits_f64(handle_, row, lower, upper));
        else detail::check(::mkb_set_row_limits(handle_, row, lower, upper));
        note_precision<Limit>();
    }

    // What the host knows

    void set_incumbent(const std::vector<std::int32_t> &x) {
        detail::check(::mkb_set_incumbent(handle_, x.data(), detail::length(x)));
    }
    template <class T> void set_cutoff(T value, bool strict = false) {
        if constexpr (std::is_floating_point_v<T>)
            detail::check(::mkb_set_cutoff_f64(handle_, detail::widen(value), strict));
        else detail::check(::mkb_set_cutoff(handle_, detail::widen(value), strict));
    }
    void clear_cutoff() { set_cutoff(INT64_MIN); }
    void set_wanted(Wanted wanted) {
        detail::check(::mkb_set_wanted(handle_, static_cast<std::int32_t>(wanted)));
    }
    /// Replaces the restriction. Empty fixings fix nothing.
    void restrict_to(const Fixings &fixings, std::int32_t lower = INT32_MIN, std::int32_t upper = INT32_MAX) {
        detail::check(::mkb_restrict(handle_, fixings.data(), detail::length(fixings), lower, upper));
    }
    /// Empty multipliers bring back the LP's duals.
    void set_multipliers(const std::vector<double> &w) {
        detail::check(::mkb_set_multipliers(handle_, w.data(), detail::length(w)));
    }

    // The range of the item count

    Range bounds() {
        return narrow([](auto... all) { return ::mkb_bounds(all...); });
    }
    Range glover() {
        return narrow([](auto... all) { return ::mkb_glover(all...); });
    }
    Range continuous_phase() {
        return narrow([](auto... all) { return ::mkb_continuous_phase(all...); });
    }
    Range integer_phase() {
        return narrow([](auto... all) { return ::mkb_integer_phase(all...); });
    }
    Range lp_phase() {
        return narrow([](auto... all) { return ::mkb_lp_phase(all...); });
    }
    Range search_phase() {
        return narrow([](auto... all) { return ::mkb_search_phase(all...); });
    }
    /// Overwrites fixings. A host that passes the same vector at every node allocates only once.
    Status implied_fixings(Fixings &fixings) {
        fixings.resize(static_cast<std::size_t>(items()));
        return finish(::mkb_implied_fixings(handle_, fixings.data(), detail::length(fixings), nullptr));
    }
    Status exact_fixings(Fixings &fixings) {
        fixings.resize(static_cast<std::size_t>(items()));
        return finish(::mkb_exact_fixings(handle_, fixings.data(), detail::length(fixings), nullptr));
    }

    // Upper bounds on the value

    Relaxation lp_relaxation() {
        Relaxation lp{{}, zeros(rows()), zeros(items())};
        lp.status =
            finish(::mkb_lp_relaxation(handle_, &lp.value, lp.duals.data(), rows(), lp.x.data(), items()));
        return lp;
    }
    Bound count_bound(std::int32_t count) {
        Bound bound{};
        bound.status = finish(::mkb_count_bound(handle_, count, &bound.value));
        return bound;
    }
    SurrogateDual surrogate_dual(Kind kind, Method method = Method::exact) {
        SurrogateDual dual{{}, zeros(rows())};
        dual.status = finish(::mkb_surrogate_dual(handle_, static_cast<std::int32_t>(kind),
                                                  static_cast<std::int32_t>(method), &dual.value,
                                                  dual.multipliers.data(), rows()));
        return dual;
    }
    SurrogateDual surrogate_dual2(std::int32_t row1, std::int32_t row2, Kind kind, double epsilon = 0) {
        SurrogateDual dual{{}, zeros(2)};
        dual.status = finish(::mkb_surrogate_dual2(handle_, row1, row2, static_cast<std::int32_t>(kind),
                                                   epsilon, &dual.value, dual.multipliers.data()));
        return dual;
    }
    Bound psi(Side side, Kind kind, std::int32_t p) {
        Bound bound{};
        bound.status = finish(::mkb_psi(handle_, static_cast<std::int32_t>(side),
                                        static_cast<std::int32_t>(kind), p, &bound.value));
        return bound;
    }

    // Solutions

    Status heuristic() { return finish(::mkb_heuristic(handle_)); }
    Status solve() { return finish(::mkb_solve(handle_)); }

    /// The k best distinct solutions that reach the cutoff, the best first.
    template <class Value = std::int64_t> Ranking<Value> best_solutions(std::int32_t k) {
        std::int32_t found = 0;
        Ranking<Value> ranking{{}, finish(::mkb_best_solutions(handle_, k, &found))};
        for (std::int32_t rank = 0; rank < found; rank++) {
            detail::check(fetch(ranking.solutions.emplace_back(), [&](Value *value, std::int32_t *x, std::int32_t n) {
                if constexpr (std::is_same_v<Value, double>) return ::mkb_ranked_solution_f64(handle_, rank, value, x, n);
                else return ::mkb_ranked_solution(handle_, rank, value, x, n);
            }));
        }
        return ranking;
    }

    void set_gap(double absolute, double relative = 0) {
        detail::check(::mkb_set_gap(handle_, absolute, relative));
    }
    template <class T> void set_target(T value) {
        if constexpr (std::is_floating_point_v<T>)
            detail::check(::mkb_set_target_f64(handle_, detail::widen(value)));
        else detail::check(::mkb_set_target(handle_, detail::widen(value)));
    }
    void clear_target() { set_target(INT64_MAX); }

    /// Writes proofs of what is proven so far, for an outside checker.
    Status write_proof(const std::string &folder) {
        return finish(::mkb_write_proof(handle_, folder.c_str()));
    }

    /// Saves what is found and proven, and where the search stands, for a solver of the same model and request.
    void save_search(const std::string &path) const { detail::check(::mkb_save_search(handle_, path.c_str())); }
    void resume_search(const std::string &path) { detail::check(::mkb_resume_search(handle_, path.c_str())); }

    // Limits, for each later call. A negative one is none.

    void set_time_limit(std::chrono::duration<double> time) {
        detail::check(::mkb_set_time_limit(handle_, time.count()));
    }
    void set_work_limit(std::int64_t units) { detail::check(::mkb_set_work_limit(handle_, units)); }
    void set_memory_limit(std::int64_t bytes) { detail::check(::mkb_set_memory_limit(handle_, bytes)); }
    void set_threads(std::int32_t threads) { detail::check(::mkb_set_threads(handle_, threads)); }

    /// Runs about every 50 ms of a long call, and stops it by returning true. An exception stops it too, and
    /// is thrown again once the C call has returned. An empty function removes the callback.
    void set_callback(std::function<bool(const View &)> callback) {
        set_polling(callback || hooks().log);
        hooks_->callback = std::move(callback);
    }

    /// Gets each line of the log. An exception is treated as the callback's. An empty function removes the
    /// log.
    void set_log(std::function<void(std::string_view)> log) {
        set_polling(log || hooks().callback);
        detail::check(::mkb_set_log(handle_, log ? run_log : nullptr, hooks_.get()));
        hooks_->log = std::move(log);
    }

private:
    /// On the heap, so that its address outlasts a move of the Solver.
    struct Hooks {
        std::function<bool(const View &)> callback;
        std::function<void(std::string_view)> log;
        std::exception_ptr thrown;
    };

    Solver() = default;

    Hooks &hooks() {
        if (!hooks_) hooks_ = std::make_unique<Hooks>();
        return *hooks_;
    }

    /// A log needs the C callback too, which is what stops a call after the log has thrown.
    void set_polling(bool is_needed) {
        detail::check(::mkb_set_callback(handle_, is_needed ? run_callback : nullptr, &hooks()));
    }

    static std::int32_t run_callback(const mkb_handle *handle, void *user) noexcept {
        Hooks &own = *static_cast<Hooks *>(user);
        try {
            return own.thrown || (own.callback && own.callback(View(const_cast<mkb_handle *>(handle))));
        } catch (...) {
            own.thrown = std::current_exception();
            return 1;
        }
    }

    static void run_log(const char *line, void *user) noexcept {
        Hooks &own = *static_cast<Hooks *>(user);
        try {
            if (!own.thrown) own.log(line);
        } catch (...) {
            own.thrown = std::current_exception();
        }
    }

    /// Ends a call that may have run the callback or the log.
    Status finish(mkb_status status) {
        if (hooks_ && hooks_->thrown) std::rethrow_exception(std::exchange(hooks_->thrown, nullptr));
        return detail::check(status);
    }

    template <class T, class Limit>
    void push_row(const std::int32_t *row_items, const std::vector<T> &given,
                  const RowLimits<Limit> &limits) {
        using Wide = detail::Wide<std::common_type_t<T, Limit>>;
        const std::vector<Wide> wide = detail::widened<Wide>(given);
        const auto [lower, upper] = detail::widened<Wide>(limits);
        const std::int32_t entries = detail::length(wide);
        if constexpr (std::is_same_v<Wide, double>)
            detail::check(::mkb_add_row_f64(handle_, entries, row_items, wide.data(), lower, upper));
        else detail::check(::mkb_add_row(handle_, entries, row_items, wide.data(), lower, upper));
        note_precision<T>();
        note_precision<Limit>();
    }

    /// A float has fewer true digits than the double that it becomes.
    template <class T> void note_precision() {
        if constexpr (std::is_same_v<T, float>) set_option("single_precision", 1);
    }

    template <class Phase> Range narrow(Phase phase) {
        Range range{};
        range.status = finish(phase(handle_, &range.lower, &range.upper));
        return range;
    }

    template <class T, class... Rest>
    void open(std::int32_t n, std::int32_t m, const T *profits, Rest... rest) {
        if constexpr (std::is_same_v<T, double>)
            detail::check(::mkb_new_f64(n, m, profits, rest..., &handle_));
        else if constexpr (std::is_same_v<T, std::int32_t>)
            detail::check(::mkb_new_i32(n, m, profits, rest..., &handle_));
        else detail::check(::mkb_new(n, m, profits, rest..., &handle_));
    }

    static std::vector<double> zeros(std::int32_t count) {
        return std::vector<double>(static_cast<std::size_t>(count));
    }

    std::unique_ptr<Hooks> hooks_;
};

/// The range in one call without state, as mkb_range_once gives it. T is std::int32_t, std::int64_t or
/// double.
template <class T>
Range range_once(std::int32_t n, std::int32_t m, const T *profits, const T *weights, std::int64_t row_stride,
                 std::int64_t item_stride, const T *capacities, const std::int32_t *fixings = nullptr,
                 std::optional<detail::Wide<T>> cutoff = std::nullopt) {
    const auto call = [&](auto... all) {
        if constexpr (std::is_same_v<T, double>) return ::mkb_range_once_f64(all...);
        else if constexpr (std::is_same_v<T, std::int32_t>) return ::mkb_range_once_i32(all...);
        else return ::mkb_range_once(all...);
    };
    const auto least_value = cutoff.value_or(detail::no_limits<detail::Wide<T>>().first);
    Range range{};
    range.status = detail::check(call(n, m, profits, weights, row_stride, item_stride, capacities, fixings,
                                      least_value, &range.lower, &range.upper));
    return range;
}

} // namespace mkb

#endif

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

/// For each item 0, 1 or mkb::unfixed.
using Fixings = std::vector<std::int32_t>;
inline constexpr std::int32_t unfixed = MKB_UNFIXED;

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

template <class Value> struct Solution {
    Value value;
    std::vector<std::int32_t> x;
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

    /// The range proven so far.
    Range range() const {
        Range range{};
        range.status = detail::check(::mkb_range(handle_, &range.lower, &range.upper));
        return range;
    }

    /// The best solution known within the restriction, if there is one.
    template <class Value = std::int64_t> std::optional<Solution<Value>> solution() const {
        const std::int32_t n = items();
        Solution<Value> best{{}, std::vector<std::int32_t>(static_cast<std::size_t>(n))};
        mkb_status status;
        if constexpr (std::is_same_v<Value, double>)
            status = ::mkb_solution_f64(handle_, &best.value, best.x.data(), n);
        else status = ::mkb_solution(handle_, &best.value, best.x.data(), n);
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

    std::pair<std::int32_t, std::int32_t> size() const {
        std::int32_t n = 0, m = 0;
        detail::check(::mkb_size(handle_, &n, &m));
        return {n, m};
    }

    mkb_handle *handle_;
};

/// Owns a handle. A copy is a clone: independent, and without the callback.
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
    }

    /// From the host's own arrays of std::int32_t, std::int64_t or double, as mkb_new takes them.
    template <class T>
    Solver(std::int32_t n, std::int32_t m, const T *profits, const T *weights, std::int64_t row_stride,
           std::int64_t item_stride, const T *capacities) {
        open(n, m, profits, weights, row_stride, item_stride, capacities);
    }

    /// From a file. An empty format is detected.
    static Solver read(const std::string &path, std::int32_t index = 0, const std::string &format = {}) {
        Solver solver;
        detail::check(
            ::mkb_read(path.c_str(), format.empty() ? nullptr : format.c_str(), index, &solver.handle_));
        return solver;
    }

    Solver(const Solver &other) : View() { detail::check(::mkb_clone(other.handle_, &handle_)); }
    Solver(Solver &&other) noexcept
        : View(std::exchange(other.handle_, nullptr)), poll_(std::move(other.poll_)) {}
    Solver &operator=(Solver other) noexcept {
        std::swap(handle_, other.handle_);
        std::swap(poll_, other.poll_);
        return *this;
    }
    ~Solver() { ::mkb_free(handle_); }

    /// The handle, for the C functions. The Solver still owns it.
    mkb_handle *get() noexcept { return handle_; }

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
    void restrict_to(const Fixings &fixings, std::int32_t lower = 0, std::int32_t upper = INT32_MAX) {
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
        auto poll = callback ? std::make_unique<Poll>(Poll{std::move(callback), nullptr}) : nullptr;
        detail::check(::mkb_set_callback(handle_, poll ? run_callback : nullptr, poll.get()));
        poll_ = std::move(poll);
    }

private:
    struct Poll {
        std::function<bool(const View &)> callback;
        std::exception_ptr thrown;
    };

    Solver() = default;

    static std::int32_t run_callback(const mkb_handle *handle, void *user) noexcept {
        Poll &poll = *static_cast<Poll *>(user);
        try {
            return poll.callback(View(const_cast<mkb_handle *>(handle)));
        } catch (...) {
            poll.thrown = std::current_exception();
            return 1;
        }
    }

    /// Ends a call that may have run the callback.
    Status finish(mkb_status status) {
        if (poll_ && poll_->thrown) std::rethrow_exception(std::exchange(poll_->thrown, nullptr));
        return detail::check(status);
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

    std::unique_ptr<Poll> poll_;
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
    using Limits = std::numeric_limits<detail::Wide<T>>;
    const auto bar = cutoff.value_or(Limits::has_infinity ? -Limits::infinity() : Limits::lowest());
    Range range{};
    range.status = detail::check(call(n, m, profits, weights, row_stride, item_stride, capacities, fixings,
                                      bar, &range.lower, &range.upper));
    return range;
}

} // namespace mkb

#endif

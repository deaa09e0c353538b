/* A depth-first enumeration with a surrogate bound, in the style of the 1990s, with mkb hooked in.
 *
 * The host is whole without mkb. The hook is the section and the lines marked HOOK.
 * docs/embedding.md explains it.
 *
 *     enumeration HOOK FILE [INSTANCE [NODE_LIMIT]]
 *
 * The file has up to 500 binary items, 40 rows of any relation and sign, and 32-bit integers. The program
 * prints the greatest profit, or "none" for an infeasible model. HOOK says how much of mkb it uses:
 *
 *     none        the host alone
 *     incumbent   the solution of mkb_heuristic
 *     range       also the root's range, from mkb_lp_phase
 *     root        also the root's fixings
 *     nodes       also the range and fixings at nodes with a large subtree
 *     bounds      as nodes, with mkb_bounds in place of the heuristic
 *     best        a head start for the host, then 10 s of mkb_solve, then as nodes
 */
#include "host.h"
#include <inttypes.h>
#include <math.h>

static const char usage[] =
    "usage: enumeration none|incumbent|range|root|nodes|bounds|best FILE [INSTANCE [NODE_LIMIT]]";

/* Up to NODES, each adds to the one before. The last two replace mkb's heuristic by a stronger call. */
enum { NONE, INCUMBENT, RANGE, ROOT, NODES, BOUNDS, BEST, HOOKS };
static const char *const hook_names[HOOKS] = {"none",  "incumbent", "range", "root",
                                              "nodes", "bounds",    "best"};

enum { FREE = -1 };
static const int64_t NOTHING = INT64_MIN; /* the value of no solution, and to mkb no cutoff */

static struct problem given, p; /* p has the items by falling gain for each unit of surrogate weight */
static int origin[MAXN];        /* where each stood in the file */
static double s[MAXN], room;    /* the surrogate row, and what is left of its capacity */
static double u[MAXM];          /* the multipliers */
static double gain[MAXN];       /* the profit less the price of the rules, which the bound relaxes */
static int rows;                /* capacities and rules */
static double tolerance;        /* more than the rounding error of a bound */

static int x[MAXN], count; /* the current node */
static int64_t value, left[MAXM];
static int64_t relief[MAXM];     /* how much the free items could still add to what is left of a rule */
static int trail[MAXN], decided; /* the items that are not FREE, oldest first */

static int best_x[MAXN];
static int64_t best = INT64_MIN;
static long long nodes, node_limit = INT64_MAX;

/* ---- The surrogate row ---- */

/* Subgradient steps on the Lagrangian dual, whose best multipliers are the LP's duals. */
static void find_multipliers(void) {
    double trial[MAXM] = {0}, size[MAXM], slope[MAXM], least = HUGE_VAL, step = 0.1;
    for (int i = 0; i < rows; i++) {
        size[i] = 1;
        for (int j = 0; j < given.n; j++) size[i] += fabs((double)given.a[j][i]);
    }
    for (int round = 0, stalls = 0; round < 500 && step > 1e-5; round++) {
        double dual = 0, norm = 0;
        for (int i = 0; i < rows; i++) dual += trial[i] * given.b[i], slope[i] = -(double)given.b[i];
        for (int j = 0; j < given.n; j++) {
            double reduced = given.c[j];
            for (int i = 0; i < rows; i++) reduced -= trial[i] * given.a[j][i];
            if (reduced <= 0) continue;
            dual += reduced;
            for (int i = 0; i < rows; i++) slope[i] += given.a[j][i];
        }
        if (dual < least) {
            least = dual, stalls = 0;
            memcpy(u, trial, sizeof u);
        } else if (++stalls == 6) {
            step /= 2, stalls = 0;
        }
        for (int i = 0; i < rows; i++) {
            slope[i] = trial[i] > 0 || slope[i] > 0 ? slope[i] / size[i] : 0;
            norm += slope[i] * slope[i];
        }
        if (norm == 0) break;
        for (int i = 0; i < rows; i++) {
            trial[i] = fmax(0, trial[i] + step * fabs(least) * slope[i] / (norm * size[i]));
        }
    }
}

/* Folds the capacities into one row and the rules into the profits, and sorts the items by their ratio. */
static void prepare(void) {
    double ratio[MAXN];
    p = given, rows = p.m + p.rules;
    find_multipliers();
    for (int i = 0; i < p.m; i++) room += u[i] * p.b[i];
    for (int i = 0; i < rows; i++) left[i] = p.b[i], tolerance += 1e-12 * fabs(u[i] * p.b[i]);
    for (int j = 0; j < p.n; j++) {
        double weight = 0, net = given.c[j];
        for (int i = 0; i < p.m; i++) weight += u[i] * given.a[j][i];
        for (int i = p.m; i < rows; i++) {
            net -= u[i] * given.a[j][i], tolerance += 1e-12 * fabs(u[i] * given.a[j][i]);
            if (given.a[j][i] < 0) relief[i] -= given.a[j][i];
        }
        double own = net <= 0 ? 0 : weight > 0 ? net / weight : HUGE_VAL;
        int k = j;
        for (; k > 0 && ratio[k - 1] < own; k--) {
            ratio[k] = ratio[k - 1], gain[k] = gain[k - 1], s[k] = s[k - 1], origin[k] = origin[k - 1];
        }
        ratio[k] = own, gain[k] = net, s[k] = weight, origin[k] = j;
        tolerance += 1e-12 * fabs((double)given.c[j]);
    }
    room *= 1 + 1e-12;
    for (int k = 0; k < p.n; k++) {
        p.c[k] = given.c[origin[k]], x[k] = FREE;
        memcpy(p.a[k], given.a[origin[k]], sizeof p.a[k]);
    }
}

/* Dantzig's bound on the surrogate row, less the incumbent. Items before k are decided. */
static double gap(int k) {
    double total = (double)value - (double)best + tolerance, rest = room;
    for (int i = p.m; i < rows; i++) {
        if (left[i] + relief[i] < 0) return -HUGE_VAL;
        total += u[i] * (double)left[i];
    }
    for (; k < p.n && gain[k] > 0; k++) {
        if (x[k] != FREE || s[k] > room) continue;
        if (s[k] > rest) return total + gain[k] * rest / s[k];
        total += gain[k], rest -= s[k];
    }
    return total;
}

/* ---- Moving through the tree ---- */

static int fits(int j) {
    for (int i = 0; i < p.m; i++) {
        if (p.a[j][i] > left[i]) return 0;
    }
    return 1;
}

static void decide(int j, int taken) {
    x[j] = taken, trail[decided++] = j;
    for (int i = p.m; i < rows; i++) relief[i] += p.a[j][i] < 0 ? p.a[j][i] : 0;
    if (!taken) return;
    value += p.c[j], room -= s[j], count++;
    for (int i = 0; i < rows; i++) left[i] -= p.a[j][i];
}

/* The room is restored, not added back, so that rounding cannot build up. */
static void backtrack(int to, double former_room) {
    for (room = former_room; decided > to; x[trail[decided]] = FREE) {
        int j = trail[--decided];
        for (int i = p.m; i < rows; i++) relief[i] -= p.a[j][i] < 0 ? p.a[j][i] : 0;
        if (!x[j]) continue;
        value -= p.c[j], count--;
        for (int i = 0; i < rows; i++) left[i] += p.a[j][i];
    }
}

static void keep_if_better(void) {
    if (value <= best) return;
    for (int i = p.m; i < rows; i++) {
        if (left[i] < 0) return;
    }
    best = value;
    for (int j = 0; j < p.n; j++) best_x[j] = x[j] == 1;
}

/* The first incumbent: the best greedy filling that leaves out one item, or none. Rules may defeat it. */
static void greedy(void) {
    const double whole_room = room;
    for (int banned = -1; banned < p.n; banned++) {
        if (banned >= 0 && !best_x[banned]) continue;
        for (int j = 0; j < p.n; j++) {
            if (j != banned && gain[j] > 0 && fits(j)) decide(j, 1);
        }
        keep_if_better();
        backtrack(0, whole_room);
    }
}

/* ---- HOOK: every call to mkb ---- */

enum {
    HEAD_START = 5000,   /* nodes: a tree this small is done before mkb would be */
    LARGE_SUBTREE = 200, /* nodes: about the price of a call */
};

static int hook;
static mkb_handle *handle;

/* Narrows the node's range of counts and fixes items. Returns 0 if nothing in it beats the incumbent. */
static int narrow(int *lower, int *upper) {
    int implied[MAXN];
    check(mkb_restrict(handle, x, p.n, *lower, *upper)); /* FREE is MKB_UNFIXED */
    check(mkb_set_cutoff(handle, best, 1));
    if (check(mkb_lp_phase(handle, lower, upper)) == MKB_NO_SOLUTION) return 0;
    if (hook < ROOT) return 1;
    if (check(mkb_implied_fixings(handle, implied, p.n, NULL)) == MKB_NO_SOLUTION) return 0;
    check(mkb_range(handle, lower, upper));
    for (int j = 0; j < p.n; j++) {
        if (implied[j] == x[j]) continue;
        if (implied[j] && !fits(j)) return 0;
        decide(j, implied[j]);
    }
    keep_if_better();
    return 1;
}

/* Trades incumbents with mkb, then narrows the root. */
static int hook_root(int *lower, int *upper) {
    handle = new_handle(&p); /* with the rules */
    if (best != NOTHING) check(mkb_set_incumbent(handle, best_x, p.n));
    check(mkb_set_cutoff(handle, best, 1));
    if (hook == BEST) {
        check(mkb_set_time_limit(handle, 10));
        check(mkb_solve(handle));
        check(mkb_set_time_limit(handle, -1));
    } else {
        check(hook == BOUNDS ? mkb_bounds(handle, NULL, NULL) : mkb_heuristic(handle));
    }
    const mkb_status found = mkb_solution(handle, &best, best_x, p.n);
    if (found != MKB_ERR_STATE) check(found); /* Under rules, neither side may have a solution yet. */
    /* The restriction is unchanged, so what mkb has proven still stands. */
    return hook == INCUMBENT || narrow(lower, upper);
}

/* Narrows a node once its earlier children have proven costly, so the calls never swamp the host. */
static int hook_node(long long *asked, int *lower, int *upper) {
    if (nodes - *asked < LARGE_SUBTREE || hook < NODES || !handle) return 1;
    *asked = nodes;
    return narrow(lower, upper);
}

/* ---- The enumeration ---- */

/* Searches below the current node. Items before k are decided. The caller backtracks. */
static void explore(int k, int lower, int upper) {
    long long asked = nodes; /* HOOK */
    keep_if_better();
    for (; k < p.n && nodes < node_limit; k++) {
        if (x[k] != FREE) continue;
        if (!fits(k)) {
            decide(k, 0);
            continue;
        }
        nodes++;
        if (gap(k) < 1) return;
        if (!hook_node(&asked, &lower, &upper)) return;              /* HOOK */
        if (count >= upper || count + p.n - decided < lower) return; /* HOOK */
        if (x[k] != FREE) continue;                                  /* HOOK */
        const int mark = decided;
        const double former_room = room;
        if (fits(k)) {
            decide(k, 1);
            explore(k + 1, lower, upper);
            backtrack(mark, former_room);
        }
        decide(k, 0);
    }
}

/* HOOK: whether the host finishes on its own within its head start. */
static int finishes_alone(void) {
    const long long limit = node_limit;
    const double whole_room = room;
    if (node_limit > HEAD_START) node_limit = HEAD_START;
    explore(0, 0, p.n);
    backtrack(0, whole_room);
    node_limit = limit;
    return nodes < HEAD_START;
}

int main(int argc, char **argv) {
    if (argc < 3 || argc > 5) fail(usage);
    hook = choice(argv[1], hook_names, HOOKS, usage);
    if (argc > 4) node_limit = positive(argv[4], INT64_MAX, usage);
    read_problem(&given, argv[2], argc > 3 ? (int)positive(argv[3], INT32_MAX, usage) : 1);

    const double start = seconds();
    int lower = 0, upper = given.n, answer[MAXN];
    prepare();
    greedy();
    int open = hook != BEST || !finishes_alone();               /* HOOK */
    if (open && hook != NONE) open = hook_root(&lower, &upper); /* HOOK */
    if (open) explore(0, lower, upper);
    mkb_free(handle); /* HOOK */
    const double elapsed = seconds() - start;

    for (int k = 0; k < p.n; k++) answer[origin[k]] = best_x[k];
    if (best != NOTHING) verify(&given, answer, best);
    printf(nodes < node_limit ? "optimum " : "stopped ");
    if (best == NOTHING) printf("none");
    else printf("%" PRId64, best);
    printf(" nodes %lld seconds %.6f\n", nodes, elapsed);
    return EXIT_SUCCESS;
}

/* GLPK's branch-and-cut, with mkb's range as a row at the root and as local cuts at the nodes.
 *
 * GLPK gets only rows on the item count: it still finds and proves the optimum itself.
 *
 *     glpk_host HOOK FILE [INSTANCE [SECONDS]]
 *
 * The file is a packing problem of up to 500 items and 40 rows, in 32-bit integers. HOOK is "none" for GLPK
 * alone, "root" for the range of mkb_bounds as a row, or "nodes" to add each node's range as a local cut
 * where the LP violates it.
 */
#include "host.h"
#include <glpk.h>
#include <inttypes.h>
#include <limits.h>

static const char usage[] = "usage: glpk_host none|root|nodes FILE [INSTANCE [SECONDS]]";

enum { NONE, ROOT, NODES, HOOKS };
static const char *const hook_names[HOOKS] = {"none", "root", "nodes"};

static struct problem p;

struct host {
    int hook, nodes;
    long cuts;
    mkb_handle *handle;
    int lower, upper; /* the root's range */
    int64_t known;    /* the value of mkb's own solution */
};

/* GLPK counts from 1. */
static void add_row(glp_prob *model, const double *entries, int type, double lower, double upper) {
    int columns[1 + MAXN];
    for (int j = 1; j <= p.n; j++) columns[j] = j;
    const int row = glp_add_rows(model, 1);
    glp_set_mat_row(model, row, p.n, columns, entries);
    glp_set_row_bnds(model, row, type, lower, upper);
}

static void add_count_row(glp_prob *model, int lower, int upper) {
    double ones[1 + MAXN];
    for (int j = 1; j <= p.n; j++) ones[j] = 1;
    add_row(model, ones, lower == upper ? GLP_FX : GLP_DB, lower, upper);
}

static glp_prob *new_model(void) {
    glp_prob *model = glp_create_prob();
    double weights[1 + MAXN];
    glp_set_obj_dir(model, GLP_MAX);
    for (int j = 0; j < p.n; j++) {
        const int column = glp_add_cols(model, 1);
        glp_set_col_kind(model, column, GLP_BV);
        glp_set_obj_coef(model, column, p.c[j]);
    }
    for (int i = 0; i < p.m; i++) {
        for (int j = 0; j < p.n; j++) weights[1 + j] = p.a[j][i];
        add_row(model, weights, GLP_UP, 0, p.b[i]);
    }
    return model;
}

/* The value of GLPK's incumbent, summed exactly. */
static int64_t incumbent(glp_prob *model, int *x) {
    int64_t value = 0;
    for (int j = 0; j < p.n; j++) {
        x[j] = glp_mip_col_val(model, 1 + j) > 0.5;
        value += x[j] ? p.c[j] : 0;
    }
    return value;
}

/* HOOK: cuts off the node's LP solution if its count is out of range. GLPK keeps the row in the subtree. */
static void cut_node(struct host *host, glp_prob *model) {
    int fixings[MAXN], x[MAXN], lower, upper;
    double count = 0;
    for (int j = 0; j < p.n; j++) {
        const int least = glp_get_col_lb(model, 1 + j) > 0.5, most = glp_get_col_ub(model, 1 + j) > 0.5;
        fixings[j] = least == most ? least : MKB_UNFIXED;
        count += glp_get_col_prim(model, 1 + j);
    }
    /* Ties with mkb's solution stay wanted until GLPK has found one. */
    const int64_t found = glp_mip_status(model) == GLP_FEAS ? incumbent(model, x) : INT64_MIN;
    check(mkb_restrict(host->handle, fixings, p.n, host->lower, host->upper));
    check(mkb_set_cutoff(host->handle, found >= host->known ? found : host->known, found >= host->known));
    if (check(mkb_lp_phase(host->handle, &lower, &upper)) == MKB_NO_SOLUTION) {
        lower = upper = -1; /* A callback cannot prune a node, but it can make it infeasible. */
    }
    if (count < lower - 1e-3 || count > upper + 1e-3) {
        add_count_row(model, lower, upper);
        host->cuts++;
    }
}

static void callback(glp_tree *tree, void *info) {
    struct host *host = info;
    glp_ios_tree_size(tree, NULL, NULL, &host->nodes);
    if (host->hook == NODES && glp_ios_reason(tree) == GLP_IROWGEN) cut_node(host, glp_ios_get_prob(tree));
}

int main(int argc, char **argv) {
    struct host host = {0};
    glp_iocp options;
    glp_init_iocp(&options);
    if (argc < 3 || argc > 5) fail(usage);
    host.hook = choice(argv[1], hook_names, HOOKS, usage);
    if (argc > 4) options.tm_lim = 1000 * (int)positive(argv[4], INT_MAX / 1000, usage);
    read_problem(&p, argv[2], argc > 3 ? (int)positive(argv[3], INT32_MAX, usage) : 1);
    if (p.rules > 0) fail("this host takes only rows with a capacity and no negative number");

    const double start = seconds();
    glp_term_out(GLP_OFF);
    glp_prob *model = new_model();
    if (host.hook != NONE) { /* HOOK */
        host.handle = new_handle(&p);
        check(mkb_bounds(host.handle, &host.lower, &host.upper));
        check(mkb_solution(host.handle, &host.known, NULL, 0));
        add_count_row(model, host.lower, host.upper);
    }
    /* The presolver stays off, as by default: it would renumber the columns that the callback reads. */
    options.cb_func = callback, options.cb_info = &host;
    options.tol_obj = 1e-11;            /* The default would let a large optimum be missed by a few units. */
    options.tol_int = 1e-10;            /* And this one would let a large capacity be passed by a few. */
    glp_scale_prob(model, GLP_SF_AUTO); /* Without it, GLPK misses optima when the numbers are large. */
    if (glp_simplex(model, NULL) != 0) fail("GLPK could not solve the root's LP");
    const int ending = glp_intopt(model, &options);
    if (ending != GLP_ETMLIM && (ending != 0 || glp_mip_status(model) != GLP_OPT)) fail("GLPK failed");
    mkb_free(host.handle);
    const double elapsed = seconds() - start;

    int x[MAXN] = {0};
    const int64_t value = glp_mip_status(model) == GLP_UNDEF ? 0 : incumbent(model, x);
    verify(&p, x, value);
    if (ending == 0 && value < host.known) fail("GLPK's optimum is below mkb's solution");
    printf("%s %" PRId64 " nodes %d seconds %.6f cuts %ld\n", ending == 0 ? "optimum" : "stopped", value,
           host.nodes, elapsed, host.cuts);
    glp_delete_prob(model);
    glp_free_env();
    return EXIT_SUCCESS;
}

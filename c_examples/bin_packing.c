/* Vector bin packing with demands, by column generation. GLPK solves the master LP over the patterns that are
 * known, and mkb prices: each call gives several patterns that would improve it.
 *
 * The lines marked PRICER are all that concerns mkb. docs/embedding.md explains them.
 *
 *     bin_packing FILE [COLUMNS_A_CALL]
 *
 * The file holds integers: the number of dimensions, a bin's capacity in each, the number of item types, and
 * for each type its weights and its demand. Four items of 6 by 2 and three of 4 by 7, for bins of 10 by 10:
 *
 *     2  10 10  2  6 2 4  4 7 3
 *
 * In the patterns that are printed, 1x3 is three items of type 1, counted from 0. The last line has the
 * number of bins and the LP's lower bound. The packing is the best that GLPK finds in 2 s among the
 * generated patterns, so it is proven optimal only if those two agree.
 */
#include "host.h"
#include <glpk.h>
#include <math.h>

static const char usage[] = "usage: bin_packing FILE [COLUMNS_A_CALL]";

/* A pattern is worth adding if its duals sum to more than one bin. The margin is above GLPK's tolerance, so
 * that no pattern of the master comes back. */
static const double WORTH_ADDING = 1 + 1e-6;
enum { ROUNDING_MILLISECONDS = 2000 };

static struct problem p; /* an item for each type, a row for each dimension of a bin, and no profits yet */
static int demand[MAXN];

static int read_number(FILE *file, int least, int most) {
    char word[32];
    char *end = word;
    const long long number = fscanf(file, "%31s", word) == 1 ? strtoll(word, &end, 10) : 0;
    if (end == word || *end) fail("the file ends early, or has something other than a whole number");
    if (number < least || number > most) fail("a size, a weight or a demand is out of range");
    return (int)number;
}

static void read_bins(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) fail(strerror(errno));
    p.m = read_number(file, 1, MAXM);
    for (int i = 0; i < p.m; i++) p.b[i] = read_number(file, 0, INT32_MAX);
    p.n = read_number(file, 1, MAXN);
    for (int j = 0; j < p.n; j++) {
        for (int i = 0; i < p.m; i++) p.a[j][i] = read_number(file, 0, p.b[i]);
        demand[j] = read_number(file, 1, 1000000);
    }
    fclose(file);
}

/* How many of one type a bin of its own takes, up to the demand. */
static int most_of(int j) {
    int most = demand[j];
    for (int i = 0; i < p.m; i++) {
        if (p.a[j][i] > 0 && p.b[i] / p.a[j][i] < most) most = p.b[i] / p.a[j][i];
    }
    return most;
}

/* GLPK counts from 1. */
static void add_pattern(glp_prob *master, const int *pattern) {
    int types[1 + MAXN], entries = 0;
    double copies[1 + MAXN];
    for (int j = 0; j < p.n; j++) {
        if (pattern[j] > 0) types[++entries] = 1 + j, copies[entries] = pattern[j];
    }
    const int column = glp_add_cols(master, 1);
    glp_set_col_bnds(master, column, GLP_LO, 0, 0);
    glp_set_obj_coef(master, column, 1);
    glp_set_mat_col(master, column, entries, types, copies);
}

/* The fewest bins that meet every demand, at first from patterns of one type each. */
static glp_prob *new_master(void) {
    glp_prob *master = glp_create_prob();
    int pattern[MAXN] = {0};
    glp_add_rows(master, p.n);
    for (int j = 0; j < p.n; j++) {
        glp_set_row_bnds(master, 1 + j, GLP_LO, demand[j], 0);
        pattern[j] = most_of(j);
        add_pattern(master, pattern);
        pattern[j] = 0;
    }
    return master;
}

/* PRICER: one handle serves every round. */
static mkb_handle *new_pricer(void) {
    int most[MAXN];
    mkb_handle *pricer = new_handle(&p);
    for (int j = 0; j < p.n; j++) most[j] = most_of(j);
    check(mkb_set_quantities(pricer, most, p.n));
    check(mkb_set_cutoff_f64(pricer, WORTH_ADDING, 1));
    return pricer;
}

/* PRICER: adds the best patterns under the master's duals. Returns 0 if none can improve it. */
static int price(mkb_handle *pricer, glp_prob *master, int columns) {
    double duals[MAXN];
    int pattern[MAXN], found;
    for (int j = 0; j < p.n; j++) duals[j] = glp_get_row_dual(master, 1 + j);
    check(mkb_set_profits_f64(pricer, duals, p.n));
    const mkb_status status = check(mkb_best_solutions(pricer, columns, &found));
    /* The memory limit can stop a call, and then finding nothing proves nothing. */
    if (status == MKB_STOPPED && found == 0) fail("pricing was stopped, so no bound is proven");
    for (int rank = 0; rank < found; rank++) {
        check(mkb_ranked_solution_f64(pricer, rank, NULL, pattern, p.n));
        add_pattern(master, pattern);
    }
    return found;
}

/* A whole number of bins for each pattern: GLPK's best in a short time, or else the LP's rounded up. */
static double *round_to_bins(glp_prob *master) {
    const int patterns = glp_get_num_cols(master);
    double *bins = calloc(1 + patterns, sizeof *bins), total = 0;
    if (!bins) fail("out of memory");
    for (int column = 1; column <= patterns; column++) {
        total += bins[column] = ceil(glp_get_col_prim(master, column) - 1e-9);
        glp_set_col_kind(master, column, GLP_IV);
    }
    glp_iocp options;
    glp_init_iocp(&options);
    options.tm_lim = ROUNDING_MILLISECONDS, options.tol_int = 1e-9;
    glp_intopt(master, &options);
    const int status = glp_mip_status(master);
    if ((status == GLP_OPT || status == GLP_FEAS) && glp_mip_obj_val(master) < total) {
        for (int column = 1; column <= patterns; column++) bins[column] = glp_mip_col_val(master, column);
    }
    return bins;
}

/* Prints a line for each pattern in use, and returns the number of bins. */
static double print_packing(glp_prob *master, const double *bins) {
    int types[1 + MAXN];
    double copies[1 + MAXN], total = 0;
    for (int column = 1; column <= glp_get_num_cols(master); column++) {
        if (bins[column] < 1) continue;
        total += bins[column];
        printf("%.0f times:", bins[column]);
        for (int entry = glp_get_mat_col(master, column, types, copies); entry > 0; entry--) {
            printf(" %dx%.0f", types[entry] - 1, copies[entry]);
        }
        printf("\n");
    }
    return total;
}

int main(int argc, char **argv) {
    if (argc < 2 || argc > 3) fail(usage);
    const int columns = argc > 2 ? (int)positive(argv[2], 1000, usage) : 10;
    read_bins(argv[1]);

    glp_term_out(GLP_OFF);
    glp_prob *master = new_master();
    mkb_handle *pricer = new_pricer();
    int rounds = 0;
    do {
        if (glp_simplex(master, NULL) != 0 || glp_get_status(master) != GLP_OPT) fail("GLPK failed");
        rounds++;
    } while (price(pricer, master, columns));
    mkb_free(pricer);

    /* No pattern is worth more than WORTH_ADDING, so the duals divided by it are feasible for all of them. */
    const double bound = ceil(glp_get_obj_val(master) / WORTH_ADDING);
    double *bins = round_to_bins(master);
    const double total = print_packing(master, bins);
    printf("bins %.0f bound %.0f rounds %d patterns %d\n", total, bound, rounds, glp_get_num_cols(master));
    free(bins);
    glp_delete_prob(master);
    glp_free_env();
    return EXIT_SUCCESS;
}

/* A plugin that lets mkb take turns with SCIP 10, and a program that solves any file of SCIP's with it.
 *
 * mkb gets a relaxation of the presolved problem: the linear rows, widened by SCIP's tolerance, and none of
 * the other constraints. So its bound holds for SCIP, but its solutions are only offers that SCIP checks. The
 * range and the fixings cover all solutions that match one that SCIP has accepted, and not just mkb's own
 * optima. If mkb cannot take the variables, it steps aside.
 */
#include "host.h"
#include <math.h>
#include <scip/scip.h>
#include <scip/scipdefplugins.h>

#include <scip/pub_misc_linear.h> /* It needs the types of scip.h. */

static const char usage[] = "usage: scip_host none|solution|lp|range|all FILE [SETTINGS]";

/* ALL is the plugin. The others show what a range is worth: SCIP gets only mkb's solution, or also a row with
 * the LP phase's range, or with that of the search.
 */
enum { NONE, SOLUTION, LP, RANGE, ALL, HOOKS };
static const char *const hook_names[HOOKS] = {"none", "solution", "lp", "range", "all"};

struct SCIP_PropData {
    int hook, n, turns, rows, fixed;
    SCIP_Real first_turn, spent; /* seconds */
    SCIP_Real bound, cutoff;     /* in SCIP's inner objective, which it minimises */
    SCIP_Bool solved, aside;
    int32_t lower, upper;
    SCIP_VAR **variables;
    mkb_handle *handle;
};

static double for_mkb(SCIP *scip, SCIP_Real limit) {
    return SCIPisInfinity(scip, fabs(limit)) ? copysign(INFINITY, limit) : limit;
}

static SCIP_Bool is_linear_row(SCIP_CONS *constraint) {
    static const char *const kinds[] = {"linear", "knapsack", "setppc", "logicor", "varbound"};
    if (!SCIPconsIsChecked(constraint) || SCIPconsIsLocal(constraint)) return FALSE;
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        if (strcmp(SCIPconshdlrGetName(SCIPconsGetHdlr(constraint)), kinds[kind]) == 0) return TRUE;
    }
    return FALSE;
}

/* SCIP's tolerance is relative beyond 1, and mkb's option covers only its absolute part. */
static double widened(SCIP *scip, SCIP_Real limit, SCIP_Real constant, int direction) {
    if (SCIPisInfinity(scip, fabs(limit))) return for_mkb(scip, limit);
    return limit - constant + direction * SCIPfeastol(scip) * fmax(fabs(limit) - 1, 0);
}

/* A row that cannot be passed on is left out, which only weakens the relaxation. */
static SCIP_RETCODE add_row(SCIP *scip, mkb_handle *handle, SCIP_CONS *row) {
    SCIP_VAR **variables;
    SCIP_Real *weights, constant = 0;
    SCIP_Bool known[5];
    int entries, *items;
    SCIP_CALL(SCIPgetConsNVars(scip, row, &entries, &known[0]));
    SCIP_CALL(SCIPallocBufferArray(scip, &variables, entries));
    SCIP_CALL(SCIPallocBufferArray(scip, &weights, entries));
    SCIP_CALL(SCIPallocBufferArray(scip, &items, entries));
    SCIP_CALL(SCIPgetConsVars(scip, row, variables, entries, &known[1]));
    SCIP_CALL(SCIPgetConsVals(scip, row, weights, entries, &known[2]));
    const SCIP_Real lower = SCIPconsGetLhs(scip, row, &known[3]), upper = SCIPconsGetRhs(scip, row, &known[4]);
    if (known[0] && known[1] && known[2] && known[3] && known[4]) {
        for (int k = 0; k < entries; k++) {
            SCIP_CALL(SCIPgetProbvarSum(scip, &variables[k], &weights[k], &constant));
            items[k] = SCIPvarGetProbindex(variables[k]); /* mkb refuses the -1 of an inactive variable. */
        }
        mkb_add_row_f64(handle, entries, items, weights, widened(scip, lower, constant, -1),
                        widened(scip, upper, constant, 1));
    }
    SCIPfreeBufferArray(scip, &items);
    SCIPfreeBufferArray(scip, &weights);
    SCIPfreeBufferArray(scip, &variables);
    return SCIP_OKAY;
}

static int32_t is_stopped(const mkb_handle *handle, void *scip) {
    (void)handle;
    return (int32_t)SCIPisStopped(scip);
}

static SCIP_RETCODE relax(SCIP *scip, SCIP_PROPDATA *mkb) {
    const int n = mkb->n = SCIPgetNVars(scip);
    SCIP_Real *profits;
    int *continuous;
    SCIP_CALL(SCIPduplicateMemoryArray(scip, &mkb->variables, SCIPgetVars(scip), n));
    SCIP_CALL(SCIPallocBufferArray(scip, &profits, 3 * (size_t)n));
    SCIP_CALL(SCIPallocBufferArray(scip, &continuous, n));
    SCIP_Real *lower = profits + n, *upper = lower + n;
    for (int j = 0; j < n; j++) {
        profits[j] = -SCIPvarGetObj(mkb->variables[j]);
        lower[j] = for_mkb(scip, SCIPvarGetLbGlobal(mkb->variables[j]));
        upper[j] = for_mkb(scip, SCIPvarGetUbGlobal(mkb->variables[j]));
        continuous[j] = !SCIPvarIsIntegral(mkb->variables[j]);
    }
    mkb->aside = mkb_new_f64(n, 0, profits, NULL, n, 1, NULL, &mkb->handle) < 0 ||
                 mkb_set_items(mkb->handle, lower, upper, continuous, n) < 0 ||
                 mkb_set_option(mkb->handle, "feasibility_tolerance", SCIPfeastol(scip)) < 0 ||
                 mkb_set_callback(mkb->handle, is_stopped, scip) < 0;
    SCIPfreeBufferArray(scip, &continuous);
    SCIPfreeBufferArray(scip, &profits);
    for (int i = 0; i < SCIPgetNConss(scip) && !mkb->aside; i++) {
        if (is_linear_row(SCIPgetConss(scip)[i])) SCIP_CALL(add_row(scip, mkb->handle, SCIPgetConss(scip)[i]));
    }
    return SCIP_OKAY;
}

static SCIP_RETCODE offer_solution(SCIP *scip, SCIP_PROPDATA *mkb) {
    SCIP_Real *x;
    SCIP_CALL(SCIPallocBufferArray(scip, &x, mkb->n));
    if (mkb_amounts(mkb->handle, MKB_BEST, x, mkb->n) == MKB_OK) {
        SCIP_SOL *solution;
        SCIP_Bool stored;
        SCIP_CALL(SCIPcreateSol(scip, &solution, NULL));
        SCIP_CALL(SCIPsetSolVals(scip, solution, mkb->n, mkb->variables, x));
        SCIP_CALL(SCIPtrySolFree(scip, &solution, FALSE, FALSE, TRUE, TRUE, TRUE, &stored));
    }
    SCIPfreeBufferArray(scip, &x);
    return SCIP_OKAY;
}

/* The row is no part of the model, so SCIP does not check solutions against it. */
static SCIP_RETCODE give_range(SCIP *scip, SCIP_PROPDATA *mkb, int32_t lower, int32_t upper) {
    if (lower <= mkb->lower && upper >= mkb->upper) return SCIP_OKAY;
    mkb->lower = MAX(lower, mkb->lower), mkb->upper = MIN(upper, mkb->upper), mkb->rows++;
    SCIP_CONS *row;
    SCIP_CALL(SCIPcreateConsBasicLinear(scip, &row, "mkb_range", 0, NULL, NULL,
                                        lower == INT32_MIN ? -SCIPinfinity(scip) : lower,
                                        upper == INT32_MAX ? SCIPinfinity(scip) : upper));
    SCIP_CALL(SCIPsetConsChecked(scip, row, FALSE));
    for (int j = 0; j < mkb->n; j++) {
        if (SCIPvarIsIntegral(mkb->variables[j])) SCIP_CALL(SCIPaddCoefLinear(scip, row, mkb->variables[j], 1));
    }
    SCIP_CALL(SCIPaddCons(scip, row));
    return SCIPreleaseCons(scip, &row);
}

static SCIP_RETCODE give_fixings(SCIP *scip, SCIP_PROPDATA *mkb, mkb_handle *handle) {
    int *fixings;
    SCIP_CALL(SCIPallocBufferArray(scip, &fixings, mkb->n));
    const mkb_status status = mkb_exact_fixings(handle, fixings, mkb->n, NULL);
    for (int j = 0; j < mkb->n && (status == MKB_OK || status == MKB_STOPPED); j++) {
        if (fixings[j] == MKB_UNFIXED) continue;
        const SCIP_Real value = fixings[j] == MKB_MINUS_ONE ? -1 : fixings[j];
        SCIP_Bool empty[2], tighter[2];
        SCIP_CALL(SCIPtightenVarLbGlobal(scip, mkb->variables[j], value, TRUE, &empty[0], &tighter[0]));
        SCIP_CALL(SCIPtightenVarUbGlobal(scip, mkb->variables[j], value, TRUE, &empty[1], &tighter[1]));
        if (empty[0] || empty[1]) mkb->bound = INFINITY;
        mkb->fixed += tighter[0] || tighter[1];
    }
    SCIPfreeBufferArray(scip, &fixings);
    return SCIP_OKAY;
}

/* Asks about every solution that is as good as SCIP's incumbent. A clone does it, because that request
 * would discard the search that the next turn goes on with.
 */
static SCIP_RETCODE narrow(SCIP *scip, SCIP_PROPDATA *mkb, double seconds) {
    mkb_handle *clone;
    int32_t lower, upper;
    if (mkb_clone(mkb->handle, &clone) < 0) return SCIP_OKAY;
    if (mkb_set_wanted(clone, MKB_WANT_ABOVE_CUTOFF) == MKB_OK &&
        mkb_set_cutoff_f64(clone, -for_mkb(scip, SCIPgetUpperbound(scip)), 0) == MKB_OK) {
        mkb_set_time_limit(clone, seconds);
        mkb_set_callback(clone, is_stopped, scip);
        const mkb_status status = (mkb->hook == LP ? mkb_lp_phase : mkb_bounds)(clone, &lower, &upper);
        if (status == MKB_NO_SOLUTION) mkb->bound = INFINITY;
        if (status == MKB_OK || status == MKB_STOPPED) {
            SCIP_CALL(give_range(scip, mkb, lower, upper));
            if (mkb->hook == ALL) SCIP_CALL(give_fixings(scip, mkb, clone));
        }
    }
    mkb_free(clone);
    return SCIP_OKAY;
}

static SCIP_RETCODE take_turn(SCIP *scip, SCIP_PROPDATA *mkb, double seconds) {
    if (!mkb->variables) SCIP_CALL(relax(scip, mkb));
    if (mkb->aside) return SCIP_OKAY;
    mkb_set_time_limit(mkb->handle, 0.7 * seconds);
    mkb_set_cutoff_f64(mkb->handle, -for_mkb(scip, SCIPgetCutoffbound(scip)), 0);
    const mkb_status status = mkb_solve(mkb->handle);
    mkb->aside = status < 0, mkb->solved = status != MKB_STOPPED;
    if (mkb->aside) return SCIP_OKAY;
    mkb->turns++;
    SCIP_CALL(offer_solution(scip, mkb));
    SCIP_Real most;
    mkb->cutoff = SCIPgetCutoffbound(scip);
    if (mkb->hook == ALL && mkb_upper_bound_f64(mkb->handle, &most) >= 0) mkb->bound = fmax(mkb->bound, -most);
    if (mkb->hook == SOLUTION || SCIPisGE(scip, mkb->bound, mkb->cutoff)) return SCIP_OKAY;
    return narrow(scip, mkb, 0.15 * seconds);
}

/* mkb gets about as much time as SCIP, so where it is of no use it at most doubles or triples the run. */
static SCIP_DECL_PROPEXEC(propagate) {
    SCIP_PROPDATA *mkb = SCIPpropGetData(prop);
    (void)proptiming;
    *result = SCIP_DIDNOTRUN;
    /* A pricer has variables that mkb cannot see, and a count of all solutions needs the worse ones too. */
    if (SCIPgetStage(scip) != SCIP_STAGE_SOLVING || SCIPinProbing(scip) || SCIPinRepropagation(scip) ||
        SCIPgetNActivePricers(scip) > 0 || !SCIPallowWeakDualReds(scip) || SCIPisExact(scip)) {
        return SCIP_OKAY;
    }
    const SCIP_Real start = SCIPgetSolvingTime(scip), scip_time = start - mkb->spent;
    const int fixed = mkb->fixed;
    const SCIP_Bool is_open = SCIPisLT(scip, mkb->bound, SCIPgetCutoffbound(scip));
    const SCIP_Bool has_work = !mkb->solved || SCIPgetCutoffbound(scip) < mkb->cutoff;
    if (!mkb->aside && is_open && has_work && scip_time >= mkb->spent) {
        SCIP_CALL(take_turn(scip, mkb, fmax(mkb->first_turn, scip_time)));
        mkb->spent += SCIPgetSolvingTime(scip) - start;
    }
    if (SCIPisGE(scip, mkb->bound, SCIPgetCutoffbound(scip))) {
        *result = SCIP_CUTOFF;
        return SCIP_OKAY;
    }
    *result = mkb->fixed > fixed ? SCIP_REDUCEDDOM : SCIP_DIDNOTFIND;
    return isfinite(mkb->bound) ? SCIPupdateLocalLowerbound(scip, mkb->bound) : SCIP_OKAY;
}

/* A restart presolves again, and so changes the variables and the inner objective. */
static SCIP_DECL_PROPINITSOL(begin_run) {
    SCIP_PROPDATA *mkb = SCIPpropGetData(prop);
    (void)scip;
    mkb->bound = -INFINITY, mkb->lower = INT32_MIN, mkb->upper = INT32_MAX;
    mkb->solved = mkb->aside = FALSE;
    return SCIP_OKAY;
}

static SCIP_DECL_PROPEXITSOL(end_run) {
    SCIP_PROPDATA *mkb = SCIPpropGetData(prop);
    (void)scip, (void)restart;
    mkb_free(mkb->handle);
    mkb->handle = NULL;
    SCIPfreeMemoryArrayNull(scip, &mkb->variables);
    return SCIP_OKAY;
}

/* `mkb` is zero but for its hook, and has to outlive `scip`. */
static SCIP_RETCODE include_mkb(SCIP *scip, SCIP_PROPDATA *mkb) {
    SCIP_PROP *prop;
    const SCIP_PROPTIMING timing = SCIP_PROPTIMING_BEFORELP | SCIP_PROPTIMING_DURINGLPLOOP;
    SCIP_CALL(SCIPincludePropBasic(scip, &prop, "mkb", "mkb's search", 0, 1, FALSE, timing, propagate, mkb));
    SCIP_CALL(SCIPsetPropInitsol(scip, prop, begin_run));
    SCIP_CALL(SCIPsetPropExitsol(scip, prop, end_run));
    return SCIPaddRealParam(scip, "propagating/mkb/firstturn", "seconds of mkb's first turn", &mkb->first_turn,
                            FALSE, 0.2, 0, SCIP_REAL_MAX, NULL, NULL);
}

static SCIP_RETCODE solve(SCIP_PROPDATA *mkb, const char *file, const char *settings) {
    SCIP *scip;
    SCIP_CALL(SCIPcreate(&scip));
    SCIPsetMessagehdlrQuiet(scip, TRUE);
    SCIP_CALL(SCIPincludeDefaultPlugins(scip));
    SCIP_CALL(include_mkb(scip, mkb));
    if (mkb->hook == NONE) SCIP_CALL(SCIPsetIntParam(scip, "propagating/mkb/freq", -1));
    if (settings) SCIP_CALL(SCIPreadParams(scip, settings));
    SCIP_CALL(SCIPreadProb(scip, file, NULL));
    SCIP_CALL(SCIPsolve(scip));
    const SCIP_STATUS status = SCIPgetStatus(scip);
    if (status == SCIP_STATUS_UNBOUNDED || status == SCIP_STATUS_INFORUNBD) fail("the model has no optimum");
    printf("%s ", status == SCIP_STATUS_OPTIMAL || status == SCIP_STATUS_INFEASIBLE ? "optimum" : "stopped");
    SCIPgetNSols(scip) > 0 ? printf("%.12g", SCIPgetPrimalbound(scip)) : printf("none");
    printf(" nodes %lld seconds %.6f turns %d ranges %d fixings %d\n", SCIPgetNTotalNodes(scip),
           SCIPgetSolvingTime(scip), mkb->turns, mkb->rows, mkb->fixed);
    return SCIPfree(&scip);
}

int main(int argc, char **argv) {
    SCIP_PROPDATA mkb = {0};
    if (argc < 3 || argc > 4) fail(usage);
    mkb.hook = choice(argv[1], hook_names, HOOKS, usage);
    if (solve(&mkb, argv[2], argc > 3 ? argv[3] : NULL) != SCIP_OKAY) fail("SCIP failed");
    return EXIT_SUCCESS;
}

//! Names the formats that look like ours but are not read, so that the message says what to do.

/// What `text` is, and how to get a file that can be read. It is asked only once a reader has failed.
pub(super) fn described(text: &str) -> Option<&'static str> {
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty()).take(2000);
    let starts = |line: &str, start: &str| {
        line.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
    };
    let has = |wanted: &[&str]| lines().any(|line| wanted.iter().any(|start| starts(line, start)));
    let first = lines().next()?;
    let is_opb = first.starts_with('*');
    Some(if is_pabulib(text) {
        "Pabulib's format, which mkb does not read; save its PROJECTS as a table with a column \"profit\", \
         and pass the budget as --capacities"
    } else if has(&["max:", "min:", "maximize:", "minimize:", "maximise:", "minimise:"])
        && text.contains(';')
        && !is_opb
    {
        "lp_solve's LP format, which mkb does not read; convert it with \"lp_solve -parse FILE -wfmps OUT.mps\""
    } else if has(&["solve maximize", "solve minimize", "solve satisfy", "solve ::"]) {
        "a MiniZinc or FlatZinc model, which mkb does not read; pass its data file, or export it as LP or MPS"
    } else if has(&["dvar "]) {
        "an OPL model, which mkb does not read; pass its data file, or export it as LP or MPS"
    } else if has(&["var "]) && has(&["maximize ", "minimize "]) {
        "an AMPL or MathProg model, which mkb does not read; pass its data alone, or export it as LP or MPS"
    } else if has(&["equation"]) && has(&["solve "]) {
        "a GAMS model, which mkb does not read; export it as LP or MPS"
    } else if is_opb && has(&["soft:"]) {
        "WBO, whose soft constraints mkb does not read"
    } else if has(&["p cnf ", "p wcnf ", "p edge "]) {
        "in a DIMACS format, which mkb does not read"
    } else if ["<?xml", "<html", "<!doctype"].iter().any(|start| starts(first, start)) {
        "XML or HTML, which mkb does not read; save a sheet as CSV or as a workbook"
    } else {
        return None;
    })
}

/// Its sections would pass for a table with titles.
pub(super) fn is_pabulib(text: &str) -> bool {
    let is = |line: &str, heading: &str| line.trim().trim_end_matches([';', ',']) == heading;
    text.trim_start().lines().next().is_some_and(|line| is(line, "META"))
        && text.lines().any(|line| is(line, "PROJECTS"))
}

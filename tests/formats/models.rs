//! LP and MPS: a knapsack in any usual dress is read, and `mkb::read` refuses anything else by name.

use crate::support::{is_no_knapsack, means, read, refused, sample, try_read, try_read_packing};

pub const LP: &str = "\\ a model\nMaximize\n obj: 1200 a + 75.5 b\n + 90 c\nSubject To\n money: 40 a + 25 b + 30 c <= 60\n \
                  staff: 3a + 2b + c <= 4\nBinaries\n a b c\nEnd\n";

pub const MPS: &str = "NAME m\nOBJSENSE MAX\nROWS\n N obj\n L money\n L staff\nCOLUMNS\n M 'MARKER' 'INTORG'\n \
                   a obj 1200 money 40\n a staff 3\n b obj 75.5 money 25\n b staff 2\n c obj 90 money 30\n c staff 1\n \
                   M 'MARKER' 'INTEND'\nRHS\n R money 60 staff 4\nBOUNDS\n BV B a\n UP B b 1\n BV B c\nENDATA\n";

fn negated_objective(text: &str) -> String {
    text.replace("1200", "-1200")
        .replace("+ 75.5", "- 75.5")
        .replace("+ 90", "- 90")
        .replace("obj 75.5", "obj -75.5")
        .replace("obj 90", "obj -90")
}

const MINIMISED: &str = "min -1200 -75.5 -90; 40 25 30 <= 60; 3 2 1 <= 4";

#[track_caller]
fn is_turned_only_for_packing(text: String) {
    means(&text, "max 1200 75.5 90; 40 25 30 <= 60; -3 -2 -1 >= -4");
    assert_eq!(try_read_packing(&text).unwrap().instances[0].problem, sample());
}

#[test]
fn lp_in_its_usual_forms() {
    for text in [
        LP.into(),
        LP.replace("Subject To", "s.t."),
        LP.replace("Binaries", "Bounds\n 0 <= a <= 1\n b <= 1\n 1 >= c\nGenerals")
            .replace("End", "semi\nEND"),
        LP.replace("money:", "").replace("staff:", "").replace('\n', "\r\n"),
    ] {
        assert_eq!(read(&text).problem, sample(), "{text}");
    }
    means(negated_objective(LP).replace("Maximize", "min"), MINIMISED);
    is_turned_only_for_packing(LP.replace("3a + 2b + c <= 4", "- 3 a - 2 b - c >= -4"));
    assert_eq!(read(LP).item_names, ["a", "b", "c"]);
    assert_eq!(read(LP.replace("staff", "money")).problem, sample());
}

#[test]
fn mps_in_its_usual_forms() {
    for text in [
        MPS.into(),
        MPS.replace("ROWS", "OBJNAME obj\nROWS\n N other"),
        MPS.replace("OBJSENSE MAX", "OBJSENSE\n    MAXIMIZE").replace(" R money", " money"),
        format!("*SENSE:Maximize\n{}", MPS.replace("OBJSENSE MAX\n", "")),
    ] {
        assert_eq!(read(&text).problem, sample(), "{text}");
    }
    means(negated_objective(MPS).replace("OBJSENSE MAX\n", ""), MINIMISED);
    let negated =
        |text: String, number| text.replace(&format!("staff {number}"), &format!("staff -{number}"));
    is_turned_only_for_packing((1..=4).fold(MPS.replace("L staff", "G staff"), negated));
}

#[test]
fn fixed_mps_may_have_spaces_in_names() {
    let text = "NAME          TWO WORDS\nROWS\n N  COST\n L  ROW 1\nCOLUMNS\n    ITEM A    COST      -5             ROW 1     2\n\
                RHS\n              ROW 1     3\nBOUNDS\n BV BND       ITEM A\nENDATA\n";
    let instance = read(text);
    assert_eq!(
        [&instance.name, &instance.item_names[0], &instance.constraint_names[0]],
        ["TWO WORDS", "ITEM A", "ROW 1"]
    );
    means(text, "min -5; 2 <= 3");
    refused(
        text.replace("ROW 1     3", "ROW 2     3"),
        "line 8, column 15: the row \"ROW 2\" is not declared",
    );
    refused(text.replace("ROW 1", "RÖW 1"), "a name with spaces must be ASCII");
}

#[test]
fn what_is_passed_over_is_noted() {
    let notes = |text: String| try_read(text, None).unwrap().notes.concat();
    assert!(notes(MPS.replace(" BV B c\n", "")).contains("without bounds are binary"));
    assert!(notes(MPS.replace(" L money", " N other\n L money")).contains("left out the row \"other\""));
}

#[test]
fn an_lp_that_is_no_knapsack_is_refused_at_its_first_fault() {
    let general = |from, to, cause| is_no_knapsack(LP.replacen(from, to, 1), cause);
    general("<= 4", "= 4", "not a 0-1 knapsack: the row \"staff\" is an equation");
    general("<= 4", ">= 4", "the row \"staff\" is >= and gives \"a\" the positive coefficient 3");
    general("+ 25", "- 25", "the row \"money\" gives \"b\" the negative weight -25");
    general("<= 4", "<= -4", "the row \"staff\" cannot be met");
    general("3a", "1 <= 3a", "the row \"staff\" has a range");
    general("90 c", "90 c + 7", "the objective has a constant");
    general("Binaries", "Generals", "the variable \"a\" is an integer from 0 to no limit");
    general("Binaries", "Bounds\n b = 1\nBinaries", "the variable \"b\" is fixed at 1");
    general("Binaries", "Bounds\n b = 0\nBinaries", "the variable \"b\" is fixed at 0");
    general("a b c", "a c", "the variable \"b\" is continuous");
    let spoilt = |from, to, cause| refused(LP.replacen(from, to, 1), cause);
    spoilt("<= 4", "<= 4 c", "expected the end of the row");
    spoilt("90 c", "90 c + [ a * b ] / 2", "not linear");
    spoilt("End", "End\n c <= 0", "expected nothing after \"End\"");
    spoilt("End", "SOS\n s1: S1 :: a:1 b:2\nEnd", "does not take a section \"SOS\"");
    spoilt("End\n", "", "\"End\" is missing");
}

#[test]
fn an_mps_that_is_no_knapsack_is_refused_at_its_first_fault() {
    let general = |from, to, cause| is_no_knapsack(MPS.replacen(from, to, 1), cause);
    general("L staff", "E staff", "not a 0-1 knapsack: the row \"staff\" is an equation");
    general("UP B b 1", "UP B b 2", "the variable \"b\" is an integer from 0 to 2");
    general("BOUNDS", "RANGES\n R staff 2\nBOUNDS", "the row \"staff\" has a range");
    general("BOUNDS", " R obj 5\nBOUNDS", "the objective has a constant");
    let spoilt = |from, to, cause| refused(MPS.replacen(from, to, 1), cause);
    spoilt("L staff", "L money", "the row \"money\" is declared twice");
    spoilt("a staff", "a stuff", "line 10, column 4: the row \"stuff\" is not declared");
    spoilt("UP B b 1", "SC B b 1", "a bound of type \"SC\"");
    spoilt("BOUNDS", " S money 5\nBOUNDS", "a second set");
    spoilt("ENDATA", "QUADOBJ\n a b 1\nENDATA", "does not take a section \"QUADOBJ\"");
    spoilt(
        "ROWS",
        "OBJNAME gain\nROWS",
        "line 3, column 9: OBJNAME names \"gain\", which is no row of type N",
    );
    spoilt("ENDATA\n", "", "ENDATA is missing");
    spoilt("ENDATA\n", "ENDATA\nQUADOBJ\n a b 1", "expected no section after ENDATA");
}

#[test]
fn the_spellings_of_other_solvers() {
    for text in [
        LP.replace("Subject To", "SUBJECT \t to"),
        LP.replace(" staff:", "Lazy Constraints\n staff:"),
        LP.replace(" staff:", "User Cuts\n staff:"),
        LP.replace("\nSubject To\n", " subject to ").replace("\nBinaries", " Binaries"),
        LP.replace(" a ", " bin ").replace("3a", "3 bin").replace("Binaries", "Bounds\n bin <= 1\nBinaries"),
        MPS.replace(" L staff", "LAZYCONS\n L staff"),
        MPS.replace(" L staff", "USERCUTS\n L staff"),
        MPS.replace(" a staff 3", "              staff 3"),
        MPS.replace(" c staff 1\n", "").replace("RHS", " c staff 1\nRHS").replace(" BV B c\n", ""),
        MPS.replace(" L money", " G idle\n L money").replace("BOUNDS", " R idle -Inf\nBOUNDS"),
        MPS.replace("BOUNDS", "RANGES\n R staff inf\nBOUNDS"),
        format!("{MPS}IMPORTANCES\nA 2\n"),
        MPS.replace("75.5", "151/2").replace("L staff", "L staff *people"),
        LP.replace("75.5", "151/2"),
    ] {
        assert_eq!(read(&text).problem, sample(), "{text}");
    }
    assert_eq!(read(LP.replace("<= 4", "== 4")).problem.limits(1), (Some(4.into()), Some(4.into())));
    assert_eq!(read(MPS.replace("ENDATA", " BV B spare\nENDATA")).item_names, ["a", "b", "c", "spare"]);
    refused(format!("{MPS}IMPORTANCES\nA 2\nRHS\n"), "no section after ENDATA");
    let scaled = "* SCIP STATISTICS\n*   Obj. scale : -0.5\n*   Obj. offset : -6\nmin: -3 x0 -4 x1;\n -1 x0 -1 x1 = -1;\n";
    means(scaled, "max 1.5 2 +3; -1 -1 = -1");
}

#[test]
fn an_export_of_a_later_version_is_refused() {
    refused(format!("\\ mkb-format-version 2\n{LP}"), "reads up to 1");
    refused(format!("* mkb-format-version 2\n{MPS}"), "reads up to 1");
    refused(
        r#"{"mkb_format_version": 2, "profits": [1], "weights": [1], "capacities": [1]}"#,
        "reads up to 1",
    );
}

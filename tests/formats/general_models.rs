//! LP, MPS and OPB with rows of any kind, bounds, a sense and a constant.

use crate::common::data_dir;
use mkb::unstable::ReadOptions;

use crate::models::{LP, MPS};
use crate::reference::lines;
use crate::support::{means, read, read_with, refused, sample};

fn lp(rows: &str, bounds: &str) -> String {
    format!("Minimize\n 2 x - 3 y\nSubject To\n {rows}\nBounds\n {bounds}\nGenerals\n x y\nEnd\n")
}

#[test]
fn rows_of_an_lp() {
    for (rows, expected) in [
        ("x - 2 y >= -1\n x + y = 1", "1 -2 >= -1; 1 1 = 1"),
        ("r: -1 <= x - 2 y <= 6", "-1 <= 1 -2 <= 6"),
        ("6 >= x - 2 y >= -1", "-1 <= 1 -2 <= 6"),
        ("-inf <= x - y <= 6\n 2 <= x + y", "1 -1 <= 6; 1 1 >= 2"),
        ("x + 3 - y + x >= 4", "2 -1 >= 1"),
        ("1: y + x - y = 1\n 2: x <= inf", "1 0 = 1"),
    ] {
        means(lp(rows, "x <= 1\n y <= 1"), &format!("min 2 -3; {expected}"));
    }
    refused(lp("1 <= x + y >= 0", ""), "do not make a range");
    refused(lp("x + y <= -inf", ""), "no sum reaches this infinity");
}

#[test]
fn bounds_stay_as_they_are_stated() {
    let row = "2 x + 3 y <= 10";
    means(lp(row, "x <= 2.5\n y = 0"), "min 2 -3; 2 3 <= 10; units 2 0");
    means(lp(row, "1.5 <= x <= 4\n y = 2"), "min 2 -3; 2 3 <= 10; units 2..4 2..2");
    means(lp(row, "x <= 1e30"), "min 2 -3; 2 3 <= 10; units 0.. 0..");
    means(lp(row, "x free\n -1 <= y <= 2.9999999999999996"), "min 2 -3; 2 3 <= 10; units .. -1..3");
    means(lp("-x - y >= -1", "x <= 1\n y <= 1"), "min 2 -3; -1 -1 >= -1");
}

#[test]
fn a_continuous_variable_is_an_item_unless_it_spells_a_range_or_a_constant() {
    let with = |rows, bounds| lp(rows, &format!("x <= 1\n y <= 1\n {bounds}")).replace("3 y", "3 y + 1");
    means(with("x + 2 k <= 5", "k = 1.5"), "min 2 -3 0 +1; 1 0 2 <= 5; units 1 1 1.5~1.5");
    means(with("x + 2 k <= 5\n 2 k = 3", ""), "min 2 -3 0 +1; 1 0 2 <= 5; 0 0 2 = 3; units 1 1 0~");
    let pyomo = with("x <= 5\n ONE_VAR_CONSTANT = 1", "").replace("+ 1", "+ 4 ONE_VAR_CONSTANT");
    means(pyomo, "min 2 -3 +4; 1 0 <= 5");
    means(with("x + y - ~r_1 = 1", "0 <= ~r_1 <= 4"), "min 2 -3 +1; 1 <= 1 1 <= 5");
    means(with("c: x + y + Rgc = 5", "Rgc <= 4"), "min 2 -3 +1; 1 <= 1 1 <= 5");
}

#[test]
fn ranges_and_the_constant_of_an_mps() {
    for (kind, range, expected) in [
        ("L", "-3", "1 <= 3 2 1 <= 4"),
        ("G", "3", "4 <= 3 2 1 <= 7"),
        ("E", "3", "4 <= 3 2 1 <= 7"),
        ("E", "-3", "1 <= 3 2 1 <= 4"),
    ] {
        let text = MPS.replace("L staff", &format!("{kind} staff"));
        means(
            text.replace("BOUNDS", &format!(" R obj -5\nRANGES\n R staff {range}\nBOUNDS")),
            &format!("max 1200 75.5 90 +5; 40 25 30 <= 60; {expected}"),
        );
    }
    let by_glpk = format!("* Class:      MIP\n{}", MPS.replace("BOUNDS", " R obj -5\nBOUNDS"));
    assert_eq!(read(by_glpk).problem.objective().constant, (-5).into());
}

#[test]
fn mps_without_a_sense_is_minimised_unless_that_takes_nothing() {
    let text = MPS.replace("OBJSENSE MAX\n", "");
    refused(&text, "--maximise or --minimise");
    refused(text.replace("a staff 3", "a staff -3"), "--maximise or --minimise");
    for maximises in [true, false] {
        let reading = read_with(&text, ReadOptions { maximises: Some(maximises), ..ReadOptions::default() });
        assert_eq!(reading.unwrap().instances[0].problem.objective().minimises, !maximises);
    }
    assert!(read(text.replace("L staff", "G staff")).problem.objective().minimises);
    assert!(read(text.replace("obj 90", "obj -90")).problem.objective().minimises);
}

#[test]
fn dialects_read_like_the_plain_file() {
    for text in [
        MPS.replace("obj 1200", "obj 1.2D+03").replace("staff 4", "staff 4 $ people"),
        MPS.replace(" a staff 3", " a staff 1 $first\n a staff 2") + "Written on Monday\n",
        MPS.replace("staff", "$staff"),
        LP.replace("3a", "a + 2a") + "Written on Monday\n",
        LP.replace(" a ", " x(A-1) ").replace("3a", "3x(A-1)"),
    ] {
        assert_eq!(read(&text).problem, sample(), "{text}");
    }
}

#[test]
fn printed_doubles_are_shortened_in_every_format() {
    let (a, b, c) = ("0.10000000000000001", "0.20000000000000001", "0.29999999999999999");
    for text in [
        format!("Max\n 1 x + 1 y\nSt\n {a} x + {b} y <= {c}\nBin\n x y\nEnd"),
        format!(
            "NAME\nOBJSENSE MAX\nROWS\n N o\n L r\nCOLUMNS\n x o 1 r {a}\n y o 1 r {b}\nRHS\n R r {c}\nBOUNDS\n BV B x\n BV B y\nENDATA"
        ),
        format!("{{\"profits\": [1, 1], \"weights\": [{a}, {b}], \"capacity\": {c}}}"),
        format!("c = [1, 1]; a = [{a}, {b}]; b = {c};"),
        format!("param : c a := 1 1 {a} 2 1 {b}; param b := {c};"),
        format!("profit,weight\n1,{a}\n1,{b}\ncapacity,{c}"),
        format!("1\n2 1 0\n1 1\n{a} {b}\n2.999999999999999889e-01"),
        format!("p\nn 2\nc {c}\nz 2\ntime 0\n1,1,{a},1\n2,1,{b},1"),
    ] {
        means(&text, "max 1 1; 0.1 0.2 <= 0.3");
    }
}

#[test]
fn opb() {
    let text = "* #variable= 3 #constraint= 2\nmin: +2 x3 -3 ~x2 ;\n+1 x1 +2 x3\n >= 1;\n-1 x2 +1 ~x3=0 ;\n";
    means(text, "min 0 3 2 -3; 1 0 2 >= 1; 0 -1 -1 = -1");
    means("max: 2 x1 +3 x2;\n@room +1 x1 +1 x2 <= 1;", "max 2 3; 1 1 <= 1");
    refused(text.replace("+2 x3\n", "+2 x3 x2\n"), "\"x2\" makes a term that is not linear");
    refused(text.replace("0 ;", "0"), "may be cut short");
    refused(text.replace("= 2\n", "= 3\n"), "promises 3 constraints but holds 2");
}

#[test]
fn other_formats_are_named() {
    refused("max: 3 x1 + 2 x2;\nc1: x1 + x2 <= 1;\nint x1, x2;\n", "lp_solve");
    refused("set I;\nvar x{I} binary;\nmaximize z: sum{i in I} x[i];\n", "AMPL or MathProg model");
    refused("int: n;\narray[1..n] of var 0..1: x;\nsolve maximize sum(x);\n", "MiniZinc");
    refused(
        "* #variable= 2 #constraint= 1 #soft= 1\nsoft: 9 ;\n[3] +1 x1 +1 x2 >= 1 ;\n",
        "soft constraints",
    );
}

#[test]
fn a_colour_code_makes_no_new_variable() {
    refused("Maximize\n 3 x + 2 y\x1b[0m\nSubject To\n x + y <= 1\nBinary\n x y\nEnd\n", "control character");
}

#[test]
fn miplib_has_its_listed_sizes() {
    let Some(folder) = data_dir().map(|data| data.join("miplib3")) else { return };
    for row in lines(&std::fs::read_to_string(folder.join("optima.tsv")).unwrap()) {
        let problem = mkb::read_model(folder.join(row["file"]), None).unwrap().remove(0).problem;
        let continuous = (0..problem.items()).filter(|&item| problem.item(item).is_continuous).count();
        let size = [problem.constraints(), problem.items(), continuous].map(|size| size.to_string());
        assert_eq!(size, [row["rows"], row["columns"], row["continuous"]], "{row:?}");
        assert!(problem.objective().minimises, "{row:?}");
    }
}

#[test]
fn an_infinite_bound_on_the_wrong_side_is_refused() {
    let rows = "x + y <= 4";
    for bound in ["x <= -inf", "x <= -1e30", "-inf >= x", "x >= 1e30", "x = inf"] {
        refused(lp(rows, bound), "no value of \"x\" reaches this infinity");
    }
    for bound in ["x <= +inf", "1e30 >= x", "x free\n x >= 0"] {
        means(lp(rows, bound), "min 2 -3; 1 1 <= 4; units 0.. 0..");
    }
    let mps = |bound: &str| {
        format!("NAME\nROWS\n N o\n L r\nCOLUMNS\n x o -1 r 1\nRHS\n R r 5\nBOUNDS\n {bound}\nENDATA")
    };
    for bound in ["UI B x -1e30", "UI B x -Inf", "LI B x 1e30"] {
        refused(mps(bound), "no value of \"x\" reaches this infinity");
    }
    means(mps("UI B x 1e30"), "min -1; 1 <= 5; units 0..");
}

#[test]
fn int_starts_a_section_of_an_lp() {
    means("Max\n x + y\nSt\n x + y <= 4\nBin\n x\nInt\n y\nEnd", "max 1 1; 1 1 <= 4; units 1 0..");
}

#[test]
fn wide_blanks_may_stand_before_the_name_of_an_mps() {
    let text = "\u{3000}\u{3000}NAME plan\nROWS\n N o\nCOLUMNS\n x o -1\nBOUNDS\n BV B x\nENDATA";
    assert_eq!(read(text).name, "plan");
}

#[test]
fn a_literal_has_at_most_one_negation() {
    let text = "* #variable= 2 #constraint= 1\nmin: -1 ~~x1 -1 x2 ;\n+1 x1 +1 x2 <= 1 ;\n";
    refused(text, "expected a variable after this number");
}

//! An interface `c_NAME` for each function `mkb_NAME`. Pointers are optional, since C gets NULL for an absent one.

use super::{Argument, Function, NOTICE, Number, Type, joined, wrapped};

fn spelling(of: Type) -> String {
    match of {
        Type::Value(Number::I32) => "integer(c_int32_t)".into(),
        Type::Value(Number::I64) => "integer(c_int64_t)".into(),
        Type::Value(Number::F64) => "real(c_double)".into(),
        Type::Input(number) | Type::Output(number) => spelling(Type::Value(number)),
        Type::Callback => "type(c_funptr)".into(),
        _ => "type(c_ptr)".into(),
    }
}

/// C spells an array and one number alike. An array is followed by its length, except for the pair `w`. A wrong
/// guess does not compile.
fn is_output_array(name: &str, later: &[Argument]) -> bool {
    name == "w" || name != "value" && later.iter().any(|argument| matches!(argument.of, Type::Value(_)))
}

/// The attributes of an argument, and its name with its shape.
fn declaration(Argument { name, of }: &Argument, later: &[Argument]) -> (String, String) {
    let kind = spelling(*of);
    let (attributes, is_array) = match of {
        Type::Text => ("character(kind=c_char), intent(in), optional".into(), true),
        Type::Input(_) => (format!("{kind}, intent(in), optional"), true),
        // A refused call may leave an output as it was.
        Type::Output(_) => (format!("{kind}, intent(inout), optional"), is_output_array(name, later)),
        Type::NewHandle => (format!("{kind}, intent(out)"), false),
        _ => (format!("{kind}, value"), false),
    };
    (attributes, format!("{name}{}", if is_array { "(*)" } else { "" }))
}

fn interface(Function { name, arguments, result }: &Function) -> String {
    let (prefix, unit) = match result {
        Type::Void => (String::new(), "subroutine"),
        // The length of a Fortran string is worked out from such a function.
        Type::Text => ("pure type(c_ptr) ".into(), "function"),
        _ => (spelling(*result) + " ", "function"),
    };
    let names = joined(arguments, ", ", |argument| argument.name.clone());
    let heading =
        format!("    {prefix}{unit} {}({names}) bind(c, name=\"{name}\")", name.replacen("mkb", "c", 1));
    let declared: Vec<_> =
        (0..arguments.len()).map(|at| declaration(&arguments[at], &arguments[at + 1..])).collect();
    let lines = declared.chunk_by(|one, next| one.0 == next.0).map(|alike| {
        format!("      {} :: {}\n", alike[0].0, joined(alike, ", ", |(_, entity)| entity.clone()))
    });
    format!("{}\n      import\n{}    end {unit}", wrapped(&heading, " &\n        "), String::from_iter(lines))
}

pub fn file(constants: &[(String, String)], functions: &[Function]) -> String {
    let constants = joined(constants, "\n", |(name, value)| {
        format!("  integer(c_int32_t), parameter :: {name} = {value}")
    });
    let interfaces = joined(functions, "\n\n", interface);
    format!(
        "! {NOTICE}
module mkb_c
  use, intrinsic :: iso_c_binding
  implicit none

{constants}

  interface
{interfaces}
  end interface
end module
"
    )
}

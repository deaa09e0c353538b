//! A Julia function of the same name for each C function.

use super::{Function, NOTICE, Number, Type, joined, wrapped};

fn spelling(of: Type) -> String {
    match of {
        Type::Void => "Cvoid".into(),
        Type::Value(Number::I32) => "Int32".into(),
        Type::Value(Number::I64) => "Int64".into(),
        Type::Value(Number::F64) => "Cdouble".into(),
        Type::Input(number) | Type::Output(number) => format!("Ptr{{{}}}", spelling(Type::Value(number))),
        Type::Text => "Cstring".into(),
        Type::Opaque | Type::Callback => "Ptr{Cvoid}".into(),
        Type::NewHandle => "Ptr{Ptr{Cvoid}}".into(),
    }
}

fn definition(Function { name, arguments, result }: &Function) -> String {
    let names = joined(arguments, ", ", |argument| argument.name.clone());
    let typed = joined(arguments, ", ", |argument| format!("{}::{}", argument.name, spelling(argument.of)));
    let call = format!("    @ccall libmkb.{name}({typed})::{}", spelling(*result));
    [format!("{name}({names}) ="), call].map(|line| wrapped(&line, "\n        ")).join("\n")
}

pub fn file(constants: &[(String, String)], functions: &[Function]) -> String {
    let constants = joined(constants, "\n", |(name, value)| format!("const {name} = {value}"));
    format!("# {NOTICE}\n\n{constants}\n\n{}\n", joined(functions, "\n", definition))
}

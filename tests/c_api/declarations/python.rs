//! A table of signatures for ctypes.

use super::{Function, NOTICE, Number, Type, joined};

fn spelling(of: Type) -> &'static str {
    match of {
        Type::Void => "None",
        Type::Value(Number::I32) => "I32",
        Type::Value(Number::I64) => "I64",
        Type::Value(Number::F64) => "F64",
        Type::Text => "TEXT",
        _ => "PTR",
    }
}

fn signature(Function { name, arguments, result }: &Function) -> String {
    let types = joined(arguments, ", ", |argument| spelling(argument.of).into());
    format!("    \"{name}\": ({}, [{types}]),", spelling(*result))
}

pub fn file(constants: &[(String, String)], functions: &[Function]) -> String {
    let constants = joined(constants, "\n", |(name, value)| format!("{name} = {value}"));
    let signatures = joined(functions, "\n", signature);
    format!(
        r#""""{NOTICE}"""

import ctypes

{constants}

I32 = ctypes.c_int32
I64 = ctypes.c_int64
F64 = ctypes.c_double
TEXT = ctypes.c_char_p
PTR = ctypes.c_void_p

SIGNATURES: dict[str, tuple[type | None, list[type]]] = {{
{signatures}
}}
"#
    )
}

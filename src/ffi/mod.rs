//! The C functions. They translate, and [`crate::Solver`] does the work.
//!
//! cbindgen turns the comments of the public items into `include/mkb.h`, in the order of the modules below.
//! Each function's safety contract is the header's rule on pointers: one that is not NULL points to as
//! many entries as the call is told of, or to a handle that has not been freed.
#![allow(unsafe_code, non_camel_case_types, clippy::missing_safety_doc)]

mod arrays;
mod boundary;
mod files;
mod float_mode;
mod handle;
mod overrides;
mod pointers;
mod text;

mod constants;

mod errors;

mod life_cycle;

mod changes;

mod items;

mod data;

mod rows;

mod host_knowledge;

mod count_range;

mod value_bounds;

mod surrogate;

mod solutions;

mod rankings;

mod proofs;

mod checkpoints;

mod limits;

mod log;

mod one_call;

pub use changes::*;
pub use checkpoints::*;
pub use constants::*;
pub use count_range::*;
pub use data::*;
pub use errors::*;
pub use files::*;
pub use handle::mkb_handle;
pub use host_knowledge::*;
pub use items::*;
pub use life_cycle::*;
pub use limits::*;
pub use log::*;
pub use one_call::*;
pub use overrides::*;
pub use proofs::*;
pub use rankings::*;
pub use rows::*;
pub use solutions::*;
pub use surrogate::*;
pub use value_bounds::*;

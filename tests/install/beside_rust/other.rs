//! Another Rust library, with a panic hook of its own and a panic to unwind.

#[unsafe(no_mangle)]
pub extern "C" fn other_panics_caught() -> i32 {
    std::panic::set_hook(Box::new(|_| println!("the other library's hook ran")));
    std::panic::catch_unwind(|| panic!("on purpose")).is_err().into()
}

//! The Pisinger and kplib files through the C interface, handle included, beside another build of the library.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_void};
use std::ptr::null_mut;

use mkb::unstable::ffi::{self, mkb_handle};

use crate::support::{data_dir, fastest};
use crate::tables;

type New =
    unsafe extern "C" fn(i32, i32, *const i64, *const i64, i64, i64, *const i64, *mut *mut mkb_handle) -> i32;
type Solve = unsafe extern "C" fn(*mut mkb_handle) -> i32;
type Read = unsafe extern "C" fn(*const mkb_handle, *mut i64, *mut i32, i32) -> i32;
type Free = unsafe extern "C" fn(*mut mkb_handle);

struct Library {
    new: New,
    solve: Solve,
    solution: Read,
    free: Free,
}

impl Library {
    fn open(path: &str) -> Self {
        let path = CString::new(path).unwrap();
        // SAFETY: the caller names a build of mkb, whose functions have these types in every release.
        unsafe {
            let library = libc::dlopen(path.as_ptr(), libc::RTLD_NOW);
            assert!(!library.is_null(), "{path:?} cannot be loaded");
            let symbol =
                |name: &CStr| std::ptr::NonNull::new(libc::dlsym(library, name.as_ptr())).unwrap().as_ptr();
            Self {
                new: std::mem::transmute::<*mut c_void, New>(symbol(c"mkb_new")),
                solve: std::mem::transmute::<*mut c_void, Solve>(symbol(c"mkb_solve")),
                solution: std::mem::transmute::<*mut c_void, Read>(symbol(c"mkb_solution")),
                free: std::mem::transmute::<*mut c_void, Free>(symbol(c"mkb_free")),
            }
        }
    }

    fn optimum(&self, profits: &[i64], weights: &[i64], capacity: i64) -> i64 {
        let (items, mut handle, mut value) = (profits.len() as i32, null_mut(), 0);
        let mut x = vec![0; profits.len()];
        // SAFETY: each array has one entry for each item, and the handle is freed last.
        unsafe {
            assert_eq!(
                (self.new)(
                    items,
                    1,
                    profits.as_ptr(),
                    weights.as_ptr(),
                    items.into(),
                    1,
                    &capacity,
                    &mut handle
                ),
                0
            );
            assert_eq!(
                ((self.solve)(handle), (self.solution)(handle, &mut value, x.as_mut_ptr(), items)),
                (0, 0)
            );
            (self.free)(handle);
        }
        value
    }
}

pub fn knapsack_files() {
    let Ok(path) = std::env::var("MKB_BASELINE") else {
        return println!("skipped: MKB_BASELINE is not set\n");
    };
    let Some(folder) = data_dir().map(|data| data.join("kp")) else { return };
    let this_build = Library {
        new: ffi::mkb_new,
        solve: ffi::mkb_solve,
        solution: ffi::mkb_solution,
        free: ffi::mkb_free,
    };
    let libraries = [this_build, Library::open(&path)];
    println!("| file | mkb, µs | baseline, µs | times faster |\n|---|--:|--:|--:|");
    let (table, mut logarithms) = (std::fs::read_to_string(folder.join("optima.tsv")).unwrap(), Vec::new());
    for line in tables::lines(&table).into_iter().filter(|line| !line["file"].starts_with("jooken")) {
        let problem = mkb::read(folder.join(line["file"]), None).unwrap().remove(0).problem;
        let items = 0..problem.items();
        let profits: Vec<_> = items.clone().map(|item| problem.profit(item).to_i64().unwrap()).collect();
        let weights: Vec<_> = items.map(|item| problem.weight(0, item).to_i64().unwrap()).collect();
        let [ours, theirs] = libraries.each_ref().map(|library| {
            let (value, seconds) = fastest(20, || {
                library.optimum(&profits, &weights, problem.limits(0).1.unwrap().to_i64().unwrap())
            });
            assert_eq!(Ok(value), line["optimum"].parse(), "{}", line["file"]);
            1e6 * seconds
        });
        println!("| {} | {ours:.0} | {theirs:.0} | {:.1} |", line["file"], theirs / ours);
        logarithms.push((theirs / ours).ln());
    }
    println!(
        "| geometric mean | | | {:.1} |\n",
        (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
    );
}

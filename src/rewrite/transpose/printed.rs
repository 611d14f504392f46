//! `pol run` prints data with its constructors, and codata as an object without its methods.

use crate::compare::{Printed, own_main};
use crate::program::Program;
use crate::resolve::{GlobalId, Modules};
use crate::rewrite::Step;

/// A line for the summary, if the value of some `main` can show one of this type.
pub fn printed_differently(program: &Program, ty: GlobalId) -> Option<Step> {
    let mains = program.modules().filter_map(|module| own_main(program, module));
    let name = program.name(ty);
    Printed::by(program, mains).types.contains(&ty).then(|| {
        Step::Remark(format!("changed how `pol run` prints `{name}` in the value of `main`"))
    })
}

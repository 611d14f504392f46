#[path = "shared/allocator.rs"]
mod allocator;

fn main() -> std::process::ExitCode {
    polar::xfunc_main()
}

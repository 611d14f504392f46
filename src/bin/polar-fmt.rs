#[path = "shared/allocator.rs"]
mod allocator;

fn main() -> std::process::ExitCode {
    polar::fmt_main()
}

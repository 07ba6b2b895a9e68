//! The `quadrel` command.

#[global_allocator]
static ALLOCATOR: quadrel_process::Allocator = quadrel_process::Allocator;

fn main() -> std::process::ExitCode {
    quadrel_cli::run(std::env::args_os()).into()
}

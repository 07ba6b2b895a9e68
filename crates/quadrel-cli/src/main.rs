//! The `quadrel` command.

fn main() -> std::process::ExitCode {
    quadrel_cli::run(std::env::args_os()).into()
}

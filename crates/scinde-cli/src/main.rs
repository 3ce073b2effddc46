//! The `scinde` command.

fn main() -> std::process::ExitCode {
    scinde_cli::run(&Vec::from_iter(std::env::args_os())).into()
}

//! The `frustum-lab` program.

fn main() -> std::process::ExitCode {
    frustum_lab::run(std::env::args_os())
}

//! The `frustum-lab` program.

fn main() -> std::process::ExitCode {
    // Windows' shells leave `scenes/*.toml` for the program to expand.
    frustum_lab::run(wild::args_os())
}

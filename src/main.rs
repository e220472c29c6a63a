//! The `grade` command.

fn main() -> std::process::ExitCode {
    grade::run_command_line()
}

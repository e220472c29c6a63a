//! The `grade` command.

fn main() -> std::process::ExitCode {
    grade::run_command_line()
}

/// A quarter of a batch's time goes to the system's allocator. It is left to musl, whose builds then need no C compiler.
#[cfg(not(target_env = "musl"))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    polargen::run_command_line()
}

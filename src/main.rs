fn main() -> std::process::ExitCode {
    polargen::cli::main()
}

fn main() -> std::process::ExitCode {
    priscian::run_command_line()
}
